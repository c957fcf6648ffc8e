orders:
  get:
    operationId: exportOrders
    tags: [exports]
    summary: Export all orders
    description: A row for each order, oldest first. Text that a spreadsheet would run as a formula gets a leading `'`.
    security:
      - oauth: [admin]
    responses:
      '200':
        description: The orders, streamed as UTF-8.
        headers:
          Content-Disposition:
            required: true
            schema: { type: string, examples: ['attachment; filename="orders.csv"'] }
        content:
          text/csv:
            schema: { type: string, format: binary }
            example: |
              id,created_at,status,username,email,shipping_address,total_amount
              019cebb0-8f20-7b44-b1e9-08a7c6d35f12,2026-03-14T09:34:45.000Z,pending,"ada","ada@example.com","12 Harbour Street, Bristol",179.98
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '503': { $ref: ../responses.yaml#/Unavailable }
