/** For `test.skipIf`, on the few tests that would keep `npm test` from ending in minutes. */
export const noSlowSuite: boolean = !process.env.TEST_SLOW;
