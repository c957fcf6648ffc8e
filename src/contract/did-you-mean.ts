/** Edits from one text to the other, where swapping two neighbours counts as one. */
function distance(left: string, right: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let row = 0; row < left.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < right.length; column++) {
      const swapped = left[row] === right[column - 1] && left[row - 1] === right[column];
      const replace = (previous[column] ?? 0) + (left[row] === right[column] ? 0 : 1);
      const addOrDrop = Math.min(current[column] ?? 0, previous[column + 1] ?? 0) + 1;
      current.push(Math.min(replace, addOrDrop, swapped ? (twoBack[column - 1] ?? 0) + 1 : replace));
    }
    [twoBack, previous] = [previous, current];
  }
  return previous[right.length] ?? 0;
}

function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let fewest = Math.min(3, Math.max(1, Math.floor(wanted.length / 3))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= fewest) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  return best;
}

/** A sentence to append to a message, with its leading space, or nothing if no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const suggestion = closest(name, candidates);
  return suggestion === undefined ? '' : ` Did you mean ${suggestion}?`;
}
