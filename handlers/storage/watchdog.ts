/** How long a wait may be before the server is suspected. */
const SUSPICION_MS = 1_000;

/**
 * Tells a busy server from a silent one, which a timeout alone cannot. When a wait grows long, it probes the server.
 * If neither the probe nor anything else is answered meanwhile, all waits fail at once.
 */
export class Watchdog {
  readonly #probe: () => Promise<void>;
  readonly #waits = new Set<(error: unknown) => void>();
  #answers = 0;
  #probing = false;

  constructor(probe: () => Promise<void>) {
    this.#probe = probe;
  }

  async watch<Answer>(pending: Promise<Answer>): Promise<Answer> {
    const timer = setInterval(() => this.#check(), SUSPICION_MS);
    let fail = (_error: unknown): void => {};
    try {
      const answer = await new Promise<Answer>((resolve, reject) => {
        fail = reject;
        this.#waits.add(fail);
        pending.then(resolve, reject);
      });
      this.#answers++;
      return answer;
    } finally {
      clearInterval(timer);
      this.#waits.delete(fail);
    }
  }

  async #check(): Promise<void> {
    if (this.#probing) return;
    this.#probing = true;
    const answers = this.#answers;
    try {
      await this.#probe();
    } catch (error) {
      if (this.#answers === answers) for (const fail of this.#waits) fail(error);
    } finally {
      this.#probing = false;
    }
  }
}
