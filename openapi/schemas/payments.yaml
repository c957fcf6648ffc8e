PaymentMethod:
  type: string
  enum: [bank_transfer, cash_on_delivery]

PaymentStatus:
  type: string
  description: Cancelling an order makes its pending payment `cancelled`, and its confirmed one `refund_due`.
  enum: [pending, confirmed, cancelled, refund_due]

NewPayment:
  type: object
  required: [order_id, method]
  properties:
    order_id: { $ref: values.yaml#/Id }
    method: { $ref: '#/PaymentMethod' }
  examples:
    - { order_id: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12, method: bank_transfer }

Payment:
  type: object
  required: [id, order_id, method, status, amount, created_at, updated_at]
  properties:
    id: { $ref: values.yaml#/Id }
    order_id: { $ref: values.yaml#/Id }
    method: { $ref: '#/PaymentMethod' }
    status: { $ref: '#/PaymentStatus' }
    amount: { $ref: values.yaml#/Total }
    created_at: { $ref: values.yaml#/Timestamp }
    updated_at: { $ref: values.yaml#/Timestamp }
  examples:
    - id: 019cebb2-03d8-7f65-92ab-6e41d9c0b875
      order_id: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12
      method: bank_transfer
      status: pending
      amount: 179.98
      created_at: '2026-03-14T09:36:20.000Z'
      updated_at: '2026-03-14T09:36:20.000Z'
