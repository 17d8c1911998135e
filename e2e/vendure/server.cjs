// Starts Vendure from the working folder, on loopback, with its database in memory.
const { createRequire } = require('node:module');
const { join } = require('node:path');

const { bootstrap, DefaultLogger, LogLevel } = createRequire(join(process.cwd(), 'package.json'))(
  '@vendure/core',
);
const [identifier, password] = process.argv.slice(2);

process.on('disconnect', () => process.exit());
bootstrap({
  apiOptions: { hostname: '127.0.0.1', port: 0 },
  authOptions: { tokenMethod: 'bearer', superadminCredentials: { identifier, password } },
  dbConnectionOptions: { type: 'sqljs', database: new Uint8Array(), synchronize: true },
  paymentOptions: { paymentMethodHandlers: [] },
  logger: new DefaultLogger({ level: LogLevel.Error }),
}).then((app) => process.send(app.getHttpServer().address()));
