// What a command needs to notify. It loads none of the worker.
export { healthNotice, type Notice, postNotice, withoutUrl } from './notice.ts';
export { CONNECTION_TOPICS, sendPending } from './topics.ts';
