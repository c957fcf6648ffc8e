order:
  parameters:
    - $ref: ../parameters.yaml#/OrderId
  get:
    operationId: watchOrder
    tags: [live]
    summary: Follow an order's status
    description: |
      For its owner and for admins. The first event is the present status, and each change follows.
      The stream ends after `delivered` or `cancelled`.
    responses:
      '200':
        description: Server-sent events.
        content:
          text/event-stream:
            x-itemSchema: { $ref: ../schemas/orders.yaml#/OrderEvent }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

stock:
  get:
    operationId: watchStock
    tags: [live]
    summary: Follow stock changes
    description: A WebSocket that sends a `StockChange` for each change. It expects no messages.
    security: []
    x-websocket:
      receive: {}
      send: { $ref: ../schemas/products.yaml#/StockChange }
    responses:
      '101':
        description: The WebSocket is open.
      '403': { $ref: ../responses.yaml#/Forbidden }
      '426':
        description: The request is not a WebSocket handshake.
        content:
          application/json:
            schema: { $ref: ../schemas/errors.yaml#/Refusal }
      '503': { $ref: ../responses.yaml#/Unavailable }
