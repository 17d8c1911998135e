import { findProgram } from './programs.ts';

/** The system's Chromium, if it has one. */
export const CHROMIUM = findProgram('chromium');

/** These keep it from calling its maker. */
export const OFFLINE_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
];
