import type { Reader } from '../reader.js';
import type { MediaReader } from './media.js';
import type { SchemaReader } from './schema-reader.js';
import type { SecurityReader } from './security.js';

/** The readers that the parts of one document share. */
export interface Context {
  reader: Reader;
  schemas: SchemaReader;
  media: MediaReader;
  security: SecurityReader;
}
