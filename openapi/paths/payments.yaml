payments:
  post:
    operationId: createPayment
    tags: [payments]
    summary: Announce a payment
    description: |
      An order's owner says how they will pay. No money moves here, as there is no card gateway.
      An order that is cancelled, or already has a pending or confirmed payment, is a 400.
    parameters:
      - $ref: ../parameters.yaml#/IdempotencyKey
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/payments.yaml#/NewPayment }
    responses:
      '201':
        description: The pending payment.
        content:
          application/json:
            schema: { $ref: ../schemas/payments.yaml#/Payment }
        links:
          read:
            operationId: getPayment
            parameters: { payment_id: $response.body#/id }
          confirm:
            operationId: confirmPayment
            parameters: { payment_id: $response.body#/id }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

payment:
  parameters:
    - $ref: ../parameters.yaml#/PaymentId
  get:
    operationId: getPayment
    tags: [payments]
    summary: Read a payment
    description: For the order's owner and for admins.
    responses:
      '200':
        description: The payment.
        content:
          application/json:
            schema: { $ref: ../schemas/payments.yaml#/Payment }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

confirm:
  parameters:
    - $ref: ../parameters.yaml#/PaymentId
  post:
    operationId: confirmPayment
    tags: [payments]
    summary: Confirm a payment
    description: A pending order moves to `processing`. A payment that is not pending is a 400.
    security:
      - oauth: [admin]
    responses:
      '200':
        description: The confirmed payment.
        content:
          application/json:
            schema: { $ref: ../schemas/payments.yaml#/Payment }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
