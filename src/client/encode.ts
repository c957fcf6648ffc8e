import type { Operation } from '../contract/model.js';
import { requestLayout } from './planning/request-layout.js';
import { type EncodedRequest, type RequestValues, writeRequest } from './write-request.js';

export type { EncodedRequest, RequestValues };

/** Writes a request for one of the model's operations, as its generated client would. */
export function encodeRequest(operation: Operation, values: RequestValues): EncodedRequest {
  return writeRequest(requestLayout(operation), values);
}
