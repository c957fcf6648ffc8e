Health:
  type: object
  required: [status, service, version, timestamp]
  properties:
    status:
      type: string
      enum: [healthy, degraded]
      description: '`degraded` while Redis is unreachable: nobody can sign in, and everything else works.'
    service: { type: string }
    version: { type: string }
    timestamp: { $ref: values.yaml#/Timestamp }
  examples:
    - { status: healthy, service: keelson-shop, version: 1.0.0, timestamp: '2026-03-14T09:26:53.000Z' }
