export { checkDestination, settingProblems, throwProblems } from './check.ts';
export * from './contract.ts';
export { type DeliveryResult, deliverTo } from './deliver.ts';
export type { DeliverOptions, DeliveryNote } from './delivery-run.ts';
export { asConnection, type Destination } from './destination.ts';
export * from './history.ts';
