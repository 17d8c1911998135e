#!/usr/bin/env node
import { main } from '@shelfsync/cli';
import manifest from '../package.json' with { type: 'json' };

// Exiting outright keeps a plugin's stray timer or socket from holding the command open.
process.exit(await main(process.argv.slice(2), manifest.version));
