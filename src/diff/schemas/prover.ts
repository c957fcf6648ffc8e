import type { Difference } from '../change.js';
import { remember } from '../remember.js';
import type { Descent, Need, Question } from './question.js';

interface Claim {
  question: Question;
  holds: boolean;
  /** Called when the claim falls. */
  watchers: (() => void)[];
  blames?: (Difference | Descent)[];
}

/**
 * Answers questions that depend on each other in cycles. Each is taken to hold until one of its needs runs out of
 * options, and then those that leant on it look for another. Each question is opened once, and no stack grows.
 */
export class Prover {
  readonly #claims = new Map<string, Claim>();
  readonly #work: (() => void)[] = [];

  constructor(readonly needsOf: (question: Question) => Iterable<Need>) {}

  /** The differences that make the answer no, each by the shortest path that leads to it. */
  *explain(question: Question): Generator<{ path: string; difference: Difference }> {
    const paths = new Map([[this.#settle(question), '']]);
    for (const [claim, path] of paths) {
      if (claim.holds) continue;
      claim.blames ??= [...this.needsOf(claim.question)].filter((need) => !this.#isMet(need)).map(({ blame }) => blame);
      for (const blame of claim.blames) {
        if ('code' in blame) yield { path, difference: blame };
        else remember(paths, this.#settle(blame.question), () => path + blame.step);
      }
    }
  }

  #isMet({ options }: Need): boolean {
    for (const option of options) {
      if (option.every((question) => this.#settle(question).holds)) return true;
    }
    return false;
  }

  #settle(question: Question): Claim {
    const claim = this.#claimFor(question);
    for (let task = this.#work.pop(); task; task = this.#work.pop()) task();
    return claim;
  }

  #claimFor(question: Question): Claim {
    const { inner, outer, direction, mode } = question;
    return remember(this.#claims, `${inner.id} ${outer.id} ${direction} ${mode}`, () => {
      const claim: Claim = { question, holds: true, watchers: [] };
      this.#work.push(() => {
        for (const { options } of this.needsOf(question)) {
          this.#pursue(claim, options[Symbol.iterator]());
          if (!claim.holds) return;
        }
      });
      return claim;
    });
  }

  #pursue(claim: Claim, options: Iterator<Question[]>): void {
    if (!claim.holds) return;
    const option = options.next();
    if (option.done) {
      claim.holds = false;
      for (const watcher of claim.watchers.splice(0)) watcher();
      return;
    }
    let abandoned = false;
    const abandon = (): void => {
      if (!abandoned) this.#work.push(() => this.#pursue(claim, options));
      abandoned = true;
    };
    for (const question of option.value) {
      const support = this.#claimFor(question);
      if (support.holds) support.watchers.push(abandon);
      else abandon();
    }
  }
}
