/**
 * Lists every bad setting by its variable. It never holds a value, so it is safe to log.
 *
 * @example
 * try { settings.load(); } catch (error) { if (error instanceof SettingsError) console.error(error.message); }
 */
export class SettingsError extends Error {
  override name = 'SettingsError';
  /** A sentence for each fault. */
  readonly faults: readonly string[];

  constructor(faults: readonly string[]) {
    super(['The settings are not valid:', ...faults].join('\n  '));
    this.faults = faults;
  }
}
