import { defineSettings, setting } from 'keelson/settings';

export const DEFAULT_DATABASE_URL = 'sqlite:data/shop.db';

/** `databaseUrl` is read from `DATABASE_URL`, and so on. `keelson run` itself reads `HOST`, `PORT` and `WORKERS`. */
export const settings = defineSettings({
  databaseUrl: setting.custom('sqlite:PATH, with the path of a file, or postgres://...', databaseUrl, {
    default: DEFAULT_DATABASE_URL,
  }),
  redisUrl: setting.url({ optional: true, protocols: ['redis', 'rediss'] }),

  secretKey: setting.string({ optional: true, minLength: 32 }),
  scrapeKey: setting.string({ optional: true, minLength: 16 }),
  adminUsername: setting.string({ default: 'admin', pattern: /^[A-Za-z0-9]{3,50}$/ }),
  adminPassword: setting.string({ optional: true, minLength: 8 }),

  corsOrigins: setting.list({ default: ['http://localhost:3000'], pattern: /^(\*|https?:\/\/[^\s/*?#@]+\/?)$/ }),
  trustedProxies: setting.list({ default: [], pattern: /^(loopback|private|[\da-f:.]+(\/\d+)?)$/i }),

  smtpUrl: setting.url({ optional: true, protocols: ['smtp', 'smtps'] }),
  mailFrom: setting.string({ default: 'Keelson Shop <shop@localhost>', pattern: /@/ }),
});

/** Not `:memory:`, as each connection would get a database of its own. */
function databaseUrl(text: string): string | undefined {
  return /^(sqlite:(?!:memory:$)\S|postgres(ql)?:\/\/)/.test(text) ? text : undefined;
}
