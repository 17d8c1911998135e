import { type Message, Secrets } from '@shelfsync/http';

/** Masks the personal values of the records being sent, which an error may quote. */
export class Concealer {
  readonly #runSecrets: Secrets;
  #values: readonly string[] = [];
  #current = new Secrets();

  constructor(runSecrets: Secrets) {
    this.#runSecrets = runSecrets;
  }

  /** A run's own secrets would grow with every order, so these replace the last. */
  conceal(values: readonly string[]): void {
    this.#values = values.flatMap((value) => [value, value.toUpperCase()]);
    this.#current = new Secrets(this.#values);
  }

  /** A value that was quoted becomes a secret of the run, so that a recording hides it too. */
  maskError(text: string): string {
    for (const value of this.#values) if (text.includes(value)) this.#runSecrets.add(value);
    return this.#runSecrets.mask(text);
  }

  maskMessage(message: Message): Message {
    const mask = (text: string | undefined) => text && this.#current.maskValues(text);
    return {
      ...message,
      error: message.error && this.maskError(message.error),
      bodies() {
        const { request, response } = message.bodies();
        return { request: mask(request), response: mask(response) };
      },
    };
  }
}
