health:
  get:
    operationId: getHealth
    tags: [monitoring]
    summary: Check the service
    security: []
    responses:
      '200':
        description: The database answers.
        content:
          application/json:
            schema: { $ref: ../schemas/monitoring.yaml#/Health }
      '503': { $ref: ../responses.yaml#/Unavailable }

metrics:
  get:
    operationId: getMetrics
    tags: [monitoring]
    summary: Read Prometheus metrics
    security:
      - scrapeKey: []
      - oauth: [admin]
    responses:
      '200':
        description: Metrics in Prometheus's text format.
        content:
          text/plain:
            schema: { type: string }
            example: |
              # TYPE process_resident_memory_bytes gauge
              process_resident_memory_bytes 98304000
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '503': { $ref: ../responses.yaml#/Unavailable }
