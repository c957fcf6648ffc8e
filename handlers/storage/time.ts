/** The present, or a time that many milliseconds from it, as the tables hold times. */
export function timestamp(offsetMs = 0): string {
  return new Date(Date.now() + offsetMs).toISOString();
}
