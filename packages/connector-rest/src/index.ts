export { rest } from './connector.ts';
