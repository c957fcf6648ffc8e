/** What a string would hold in real life, going by its format or by the name of its field. */
import type { Random } from './random.js';
import * as words from './vocabulary.js';

const base64: words.Writer = (random) => Buffer.from(words.title(random)).toString('base64');
const whole: words.Writer = (random) => words.digits(random, 6);

const BY_FORMAT = new Map<string, words.Writer>(
  Object.entries({
    'date-time': words.dateTime,
    'iso-date-time': words.dateTime,
    date: words.date,
    time: (random) => words.dateTime(random).slice(11),
    'iso-time': (random) => words.dateTime(random).slice(11),
    'http-date': (random) => new Date(words.dateTime(random)).toUTCString(),
    duration: (random) => `P${random.integer(1, 30)}D`,
    email: words.email,
    'idn-email': words.email,
    hostname: words.hostname,
    'idn-hostname': words.hostname,
    ipv4: words.ipv4,
    ipv6: (random) => `2001:db8::${words.hex(random, 4)}`,
    uri: words.url,
    url: words.url,
    iri: words.url,
    'uri-reference': words.url,
    'iri-reference': words.url,
    'uri-template': (random) => `${words.url(random)}/{id}`,
    uuid: words.uuid,
    'json-pointer': (random) => `/${words.noun(random)}/0`,
    'json-pointer-uri-fragment': (random) => `#/${words.noun(random)}/0`,
    'relative-json-pointer': (random) => `1/${words.noun(random)}`,
    regex: (random) => `^${words.noun(random)}[0-9]+$`,
    byte: base64,
    base64,
    password: words.password,
    int32: whole,
    int64: whole,
    uint64: whole,
    decimal: (random) => `${random.integer(1, 500)}.${words.digits(random, 2)}`,
  } satisfies Record<string, words.Writer>),
);

/** Matched against the owner's name and the field's, as lower-case words. The first match wins. */
const BY_NAME: [RegExp, words.Writer][] = [
  [/\be ?mails?( address)?$/, words.email],
  [/\b(password|passphrase)$/, words.password],
  [/\b(user ?name|login|handle|nickname)$/, words.username],
  [/\b(first|given) ?name$/, words.firstName],
  [/\b((last|family) ?name|surname)$/, words.lastName],
  [/\b((full|display|users?|authors?|customers?|person|owner|contacts?|members?) name|author)$/, words.fullName],
  [/\b(file ?name|file)$/, (random) => `${words.slug(random)}.txt`],
  [/\b(image|avatar|photo|picture|thumbnail|logo|icon)s?( urls?)?$/, (random) => `${words.url(random)}.png`],
  [/\b(url|uri|href|link|website|homepage|location)s?$/, words.url],
  [/\b(uuid|guid)s?$/, words.uuid],
  [/\bids?$/, (random) => words.hex(random, 12)],
  [/\b(at|time|timestamp|created|updated|modified|expires)$/, words.dateTime],
  [/\b(date|birthday|on)$/, words.date],
  [/\b(phone|mobile|telephone|fax)( number)?$/, words.phone],
  [/\bip( address)?$/, words.ipv4],
  [/\b(host|hostname|domain)$/, words.hostname],
  [/\baddress$/, (random) => `${words.street(random)}, ${words.city(random)}`],
  [/\b(street|line ?1)$/, words.street],
  [/\b(city|town)$/, words.city],
  [/\bcountry code$/, words.countryCode],
  [/\bcountry$/, words.country],
  [/\b(zip|postcode|(zip|postal) code)$/, (random) => words.digits(random, 5)],
  [/\bcurrency( code)?$/, words.currency],
  [/\b(locale|language|lang)$/, words.locale],
  [/\btime ?zone$/, words.timeZone],
  [/\bcolou?r$/, words.colour],
  [/\b(status|state)$/, words.state],
  [/\bversion$/, (random) => `${random.integer(1, 4)}.${random.integer(0, 12)}.${random.integer(0, 9)}`],
  [/\b(sku|code|reference)$/, (random) => `${words.noun(random).slice(0, 3).toUpperCase()}-${words.digits(random, 5)}`],
  [/\b(token|secret|key|hash|sha|etag|signature|nonce|cursor|checksum)$/, (random) => words.hex(random, 32)],
  [/\b(content|mime|media) type$/, () => 'text/plain'],
  [/\bpath$/, (random) => `/${words.noun(random)}/${words.slug(random)}`],
  [/\b(description|summary|message|msg|detail|comment|note|bio|body|text|content|reason)s?$/, words.sentence],
  [/\b(name|title|label|subject|company)s?$/, words.title],
  [/\b(tag|category|categories|type|kind|role)s?$/, words.noun],
];

/** `shippingAddress` and `shipping_address` both become `shipping address`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
}

export function formatText(format: string, random: Random): string | undefined {
  return BY_FORMAT.get(format)?.(random);
}

export function namedText(name: string, random: Random): string {
  const spelt = wordsOf(name);
  return (BY_NAME.find(([pattern]) => pattern.test(spelt))?.[1] ?? words.slug)(random);
}
