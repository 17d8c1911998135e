import { type Database, webhookStatus } from '@shelfsync/database';
import { Counter, Gauge, type Registry } from 'prom-client';
import { OUTCOMES, type Outcome } from './route.ts';

/** The series of the connections that take webhooks. */
export class WebhookMetrics {
  readonly #connections: readonly string[];
  readonly #deliveries: Counter;
  readonly #lastDelivery: Gauge;
  readonly #backlog: Gauge;
  readonly #lag: Gauge;

  constructor(registry: Registry, connections: readonly string[]) {
    const series = (name: string, help: string, ...labels: string[]) => ({
      name: `shelfsync_webhook_${name}`,
      help,
      labelNames: ['connection', ...labels],
      registers: [registry],
    });
    this.#connections = connections;
    this.#deliveries = new Counter(series('deliveries_total', 'Deliveries answered.', 'outcome'));
    this.#lastDelivery = new Gauge(
      series('last_delivery_timestamp_seconds', 'When the last delivery was accepted, or 0.'),
    );
    this.#backlog = new Gauge(series('backlog', 'Records that wait to be read.'));
    this.#lag = new Gauge(series('lag_seconds', 'How long the oldest of them has waited.'));
    for (const connection of connections) {
      for (const outcome of OUTCOMES) this.#deliveries.inc({ connection, outcome }, 0);
    }
  }

  readonly count = (connection: string, outcome: Outcome): void => {
    this.#deliveries.inc({ connection, outcome });
  };

  async read(database: Database): Promise<void> {
    for (const connection of this.#connections) {
      const { lastDeliveryAt, backlog, lagSeconds } = await webhookStatus(database, connection);
      this.#lastDelivery.set(
        { connection },
        lastDeliveryAt ? Date.parse(lastDeliveryAt) / 1000 : 0,
      );
      this.#backlog.set({ connection }, backlog);
      this.#lag.set({ connection }, lagSeconds);
    }
  }
}
