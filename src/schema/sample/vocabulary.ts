/** Text that looks real. Hosts and addresses come from the ranges reserved for documentation. */
import type { Random } from './random.js';

export type Writer = (random: Random) => string;

const oneOf = (list: string): Writer => {
  const items = list.split(', ');
  return (random) => random.pick(items);
};

export const firstName = oneOf('Ada, Amara, Ben, Chloe, Diego, Elena, Farid, Hana, Ivan, Jun, Lena, Maya, Noah, Priya');
export const lastName = oneOf(
  'Adams, Berg, Costa, Diaz, Evans, Fischer, Garcia, Ito, Khan, Lee, Moreau, Novak, Okafor',
);
export const city = oneOf('Lisbon, Nairobi, Osaka, Toronto, Berlin, Melbourne, Austin, Lyon, Bergen, Seoul');
export const country = oneOf('Portugal, Kenya, Japan, Canada, Germany, Australia, France, Norway');
export const countryCode = oneOf('PT, KE, JP, CA, DE, AU, FR, NO, US, GB');
export const currency = oneOf('USD, EUR, GBP, JPY, CAD');
export const locale = oneOf('en, de, fr, es, ja, pt');
export const timeZone = oneOf('Europe/Lisbon, America/Toronto, Asia/Tokyo, Africa/Nairobi, UTC');
export const colour = oneOf('red, green, blue, black, white, yellow');
export const state = oneOf('active, pending, complete, archived');
const adjective = oneOf('amber, bright, classic, compact, coastal, modern, quiet, rapid, silver, sturdy, urban');
export const noun = oneOf('anchor, basket, canvas, compass, garden, harbor, journal, lantern, meadow, summit, willow');
const ending = oneOf('for everyday use, with a simple design, made to last, ready for the season, in a new edition');

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const digits = (random: Random, length: number): string => random.text('123456789', length);
export const hex = (random: Random, length: number): string => random.text('0123456789abcdef', length);

export const fullName: Writer = (random) => `${firstName(random)} ${lastName(random)}`;
export const username: Writer = (random) => `${firstName(random)}${lastName(random)}${digits(random, 3)}`.toLowerCase();
export const email: Writer = (random) =>
  `${firstName(random)}.${lastName(random)}${digits(random, 3)}@example.com`.toLowerCase();
export const title: Writer = (random) => `${capital(adjective(random))} ${capital(noun(random))}`;
export const slug: Writer = (random) => `${adjective(random)}-${noun(random)}-${digits(random, 3)}`;
export const sentence: Writer = (random) => `The ${adjective(random)} ${noun(random)}, ${ending(random)}.`;
export const street: Writer = (random) => `${random.integer(1, 240)} ${capital(noun(random))} Street`;
export const hostname: Writer = (random) => `${noun(random)}.example.com`;
export const url: Writer = (random) => `https://example.com/${slug(random)}`;
export const ipv4: Writer = (random) => `192.0.2.${random.integer(1, 254)}`;
export const phone: Writer = (random) => `+120255501${digits(random, 2)}`;
export const password: Writer = (random) => `${capital(adjective(random))}-${noun(random)}-${digits(random, 4)}!`;
export const uuid: Writer = (random) =>
  `${hex(random, 8)}-${hex(random, 4)}-4${hex(random, 3)}-${random.pick('89ab')}${hex(random, 3)}-${hex(random, 12)}`;

/** Within 2025, and never from the clock, so that a seed gives the same value on any day. */
const epochSeconds = (random: Random): number => 1_735_689_600 + random.integer(0, 365 * 86_400 - 1);
export const dateTime: Writer = (random) => new Date(epochSeconds(random) * 1000).toISOString().replace('.000', '');
export const date: Writer = (random) => dateTime(random).slice(0, 10);
