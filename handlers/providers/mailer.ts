import { logger, provide } from 'keelson';
import { settings } from './settings.js';

export type SendMail = (mail: { to: string; subject: string; text: string }) => Promise<void>;

const PATIENCE_MS = 10_000;

/** Sends by SMTP, or only logs if `SMTP_URL` is not set. */
export const sendMail = provide(
  { scope: 'app', use: { settings, logger } },
  async ({ settings, logger }): Promise<SendMail> => {
    if (settings.smtpUrl === undefined) {
      return async ({ to, subject }) => logger.info({ to, subject }, 'A mail was not sent, as SMTP_URL is not set');
    }
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      url: settings.smtpUrl,
      connectionTimeout: PATIENCE_MS,
      greetingTimeout: PATIENCE_MS,
      socketTimeout: PATIENCE_MS,
    });
    return async ({ to, ...mail }) => {
      // As an object, the address is not parsed as a list of several.
      await transport.sendMail({ ...mail, from: settings.mailFrom, to: { name: '', address: to } });
    };
  },
);
