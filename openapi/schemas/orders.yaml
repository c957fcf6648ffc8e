OrderStatus:
  type: string
  enum: [pending, processing, shipped, delivered, cancelled]

OrderLine:
  type: object
  required: [product_id, quantity]
  properties:
    product_id: { $ref: values.yaml#/Id }
    quantity: { type: integer, minimum: 1, maximum: 100 }

OrderLines:
  type: array
  description: Each product at most once.
  minItems: 1
  maxItems: 100
  items: { $ref: '#/OrderLine' }

ShippingAddress:
  $ref: values.yaml#/Text
  minLength: 5
  maxLength: 500
  examples: ['12 Harbour Street, Bristol']

NewOrder:
  type: object
  required: [items, shipping_address]
  properties:
    items: { $ref: '#/OrderLines' }
    shipping_address: { $ref: '#/ShippingAddress' }
  examples:
    - items:
        - { product_id: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601, quantity: 2 }
      shipping_address: 12 Harbour Street, Bristol

OrderItem:
  type: object
  description: A line of an order, with the name and the price that the product had at the time.
  required: [product_id, product_name, quantity, unit_price, total_price]
  properties:
    product_id: { $ref: values.yaml#/Id }
    product_name: { type: string }
    quantity: { type: integer, minimum: 1 }
    unit_price: { $ref: values.yaml#/Price }
    total_price: { $ref: values.yaml#/Total }

Order:
  type: object
  required: [id, user_id, status, items, total_amount, shipping_address, created_at, updated_at]
  properties:
    id: { $ref: values.yaml#/Id }
    user_id: { $ref: values.yaml#/Id }
    status: { $ref: '#/OrderStatus' }
    items:
      type: array
      items: { $ref: '#/OrderItem' }
    total_amount: { $ref: values.yaml#/Total }
    shipping_address: { type: string }
    created_at: { $ref: values.yaml#/Timestamp }
    updated_at: { $ref: values.yaml#/Timestamp }
  examples:
    - id: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12
      user_id: 019ceba9-5a48-7c31-9d0e-4f6b2a81c7d3
      status: pending
      items:
        - product_id: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601
          product_name: Mechanical keyboard
          quantity: 2
          unit_price: 89.99
          total_price: 179.98
      total_amount: 179.98
      shipping_address: 12 Harbour Street, Bristol
      created_at: '2026-03-14T09:34:45.000Z'
      updated_at: '2026-03-14T09:34:45.000Z'

OrderChanges:
  type: object
  required: [status]
  properties:
    status: { $ref: '#/OrderStatus' }
  examples:
    - { status: cancelled }

OrderEvent:
  type: object
  required: [order_id, status]
  properties:
    order_id: { $ref: values.yaml#/Id }
    status: { $ref: '#/OrderStatus' }
  examples:
    - { order_id: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12, status: processing }
