ProductName:
  $ref: values.yaml#/Text
  minLength: 1
  maxLength: 200
  examples: [Mechanical keyboard]

ProductDescription:
  $ref: values.yaml#/Text
  maxLength: 10000
  examples: ['Tenkeyless, with quiet switches.']

Category:
  type: string
  enum: [electronics, clothing, books, home, sports]

Sku:
  type: string
  minLength: 3
  maxLength: 50
  pattern: ^[A-Za-z0-9_-]*$
  description: Letters, digits, `-` and `_`. Stored in upper case.
  examples: [KEY-87]

StockQuantity:
  type: integer
  minimum: 0
  maximum: 1000000000
  examples: [25]

NewProduct:
  type: object
  required: [name, price, category, stock_quantity, sku]
  properties: &writable
    name: { $ref: '#/ProductName' }
    description:
      anyOf: [{ $ref: '#/ProductDescription' }, { type: 'null' }]
    price: { $ref: values.yaml#/Price }
    category: { $ref: '#/Category' }
    stock_quantity: { $ref: '#/StockQuantity' }
    sku: { $ref: '#/Sku' }
  examples:
    - &keyboard
      name: Mechanical keyboard
      description: Tenkeyless, with quiet switches.
      price: 89.99
      category: electronics
      stock_quantity: 25
      sku: KEY-87

ProductChanges:
  type: object
  description: At least one field. A `description` of null removes it.
  minProperties: 1
  properties: *writable
  examples:
    - { price: 79.99, stock_quantity: 40 }

Product:
  type: object
  required: [id, name, description, price, category, stock_quantity, sku, created_at, updated_at]
  properties:
    id: { $ref: values.yaml#/Id }
    name: { type: string }
    description: { type: [string, 'null'] }
    price: { $ref: values.yaml#/Price }
    category: { $ref: '#/Category' }
    stock_quantity: { type: integer, minimum: 0 }
    sku: { $ref: '#/Sku' }
    created_at: { $ref: values.yaml#/Timestamp }
    updated_at: { $ref: values.yaml#/Timestamp }
  examples:
    - id: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601
      <<: *keyboard
      created_at: '2026-03-01T09:00:00.000Z'
      updated_at: '2026-03-01T09:00:00.000Z'

StockChange:
  type: object
  description: A product's stock after a change. A deleted product has 0.
  required: [product_id, stock_quantity]
  properties:
    product_id: { $ref: values.yaml#/Id }
    stock_quantity: { type: integer, minimum: 0 }
  examples:
    - { product_id: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601, stock_quantity: 23 }
