// What a command needs to notify. It loads none of the worker.
export { healthNotice, type Notice, postNotice, withoutUrl } from './notice.ts';
export { connectionTopics, type NotifyChoices, sendPending } from './topics.ts';
