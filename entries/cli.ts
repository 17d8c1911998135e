#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { main } from '@shelfsync/cli';
import manifest from '../package.json' with { type: 'json' };

// Where memory is plentiful, V8 lets its heap grow to four times what is in use before it collects.
setFlagsFromString('--heap-growing-percent=100');

// Exiting outright keeps a plugin's stray timer or socket from holding the command open.
process.exit(await main(process.argv.slice(2), manifest.version));
