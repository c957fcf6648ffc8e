orders:
  get:
    operationId: listOrders
    tags: [orders]
    summary: List your orders
    parameters:
      - $ref: ../parameters.yaml#/Skip
      - $ref: ../parameters.yaml#/Limit
    responses:
      '200':
        description: A page of your orders, newest first.
        content:
          application/json:
            schema:
              type: array
              items: { $ref: ../schemas/orders.yaml#/Order }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  post:
    operationId: createOrder
    tags: [orders]
    summary: Place an order
    description: All of it happens or none. An unknown product is a 404, and too little stock a 400.
    parameters:
      - $ref: ../parameters.yaml#/IdempotencyKey
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/orders.yaml#/NewOrder }
    responses:
      '201':
        description: The new order.
        content:
          application/json:
            schema: { $ref: ../schemas/orders.yaml#/Order }
        links:
          read:
            operationId: getOrder
            parameters: { order_id: $response.body#/id }
          follow:
            operationId: watchOrder
            parameters: { order_id: $response.body#/id }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

order:
  parameters:
    - $ref: ../parameters.yaml#/OrderId
  get:
    operationId: getOrder
    tags: [orders]
    summary: Read an order
    description: For its owner and for admins.
    responses:
      '200':
        description: The order.
        content:
          application/json:
            schema: { $ref: ../schemas/orders.yaml#/Order }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  patch:
    operationId: updateOrder
    tags: [orders]
    summary: Advance or cancel an order
    description: |
      An admin moves an order through `pending`, `processing`, `shipped` and `delivered`, a step at a time.
      Until it has shipped, its owner or an admin may cancel it, which returns the stock. Any other move is a 400.
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/orders.yaml#/OrderChanges }
    responses:
      '200':
        description: The changed order.
        content:
          application/json:
            schema: { $ref: ../schemas/orders.yaml#/Order }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
