import leven from 'leven';

/** The candidate that `word` most likely misspells. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(3, Math.max(1, Math.floor(word.length / 2) - 1)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= limit) continue;
    const [written, known] = [word.toLowerCase(), candidate.toLowerCase()];
    const edits = leven(written, known);
    const swapped = edits === 2 && [...written].sort().join('') === [...known].sort().join('');
    const distance = swapped ? 1 : edits;
    if (distance < limit) [best, limit] = [candidate, distance];
  }
  return best;
}

/** The sentence that ends a message: a guess if there is a good one, and otherwise the advice. */
export function didYouMean(word: string, candidates: Iterable<string>, advice: string): string {
  const guess = closest(word, candidates);
  return guess === undefined ? advice : `Did you mean ${guess}?`;
}
