Id:
  type: string
  format: uuid
  description: A UUID, in either case.

Text:
  type: string
  description: Any Unicode text without a NUL or a lone surrogate.

Timestamp:
  type: string
  format: date-time
  examples: ['2026-03-14T09:26:53.000Z']

Price:
  type: number
  description: An amount of money above 0, in whole cents.
  exclusiveMinimum: 0
  maximum: 100000000
  multipleOf: 0.01
  examples: [89.99]

Total:
  type: number
  description: A sum of prices.
  exclusiveMinimum: 0
  examples: [179.98]
