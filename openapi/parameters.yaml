UserId:
  name: user_id
  in: path
  required: true
  schema: { $ref: schemas/values.yaml#/Id }
  example: 019ceba9-5a48-7c31-9d0e-4f6b2a81c7d3

ProductId:
  name: product_id
  in: path
  required: true
  schema: { $ref: schemas/values.yaml#/Id }
  example: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601

OrderId:
  name: order_id
  in: path
  required: true
  schema: { $ref: schemas/values.yaml#/Id }
  example: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12

PaymentId:
  name: payment_id
  in: path
  required: true
  schema: { $ref: schemas/values.yaml#/Id }
  example: 019cebb2-03d8-7f65-92ab-6e41d9c0b875

TaskId:
  name: task_id
  in: path
  required: true
  schema: { $ref: schemas/values.yaml#/Id }
  example: 019ceba9-5a49-7e02-8b57-c19d30e6f4a8

Skip:
  name: skip
  in: query
  description: How many to leave out from the start.
  schema: { type: integer, minimum: 0, default: 0 }

Limit:
  name: limit
  in: query
  description: How many to return at most.
  schema: { type: integer, minimum: 1, maximum: 100, default: 100 }

IdempotencyKey:
  name: Idempotency-Key
  in: header
  description: |
    Any value of your own, such as a UUID. For 24 hours, a retry with the same key gets the first successful answer,
    and the same key with another body gets a 400.
  schema: { type: string, minLength: 1, maxLength: 255, pattern: '^[ -~]*$' }
