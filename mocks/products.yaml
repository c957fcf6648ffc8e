version: 1
collections:
  /products:
    - id: 019ca8b2-1e00-7a10-8c3f-5d92e7b4a601
      name: Mechanical keyboard
      description: Tenkeyless, with quiet switches.
      price: 89.99
      category: electronics
      stock_quantity: 25
      sku: KEY-87
    - id: 019ca8b2-1e01-7c52-9b17-e3a40d86f2c9
      name: Wireless headphones
      description: Closed-back, with 30 hours of battery.
      price: 149
      category: electronics
      stock_quantity: 0
      sku: HEAD-30
    - id: 019ca8b2-1e02-71e8-a5d0-7f2c9b1e4358
      name: Merino jumper
      description: Navy, with a crew neck.
      price: 64.5
      category: clothing
      stock_quantity: 40
      sku: JUMPER-NAVY
    - id: 019ca8b2-1e03-7d96-b842-16e5f0a7c3db
      name: Rain jacket
      description: Packs into its own pocket.
      price: 119.95
      category: clothing
      stock_quantity: 12
      sku: JACKET-RAIN
    - id: 019ca8b2-1e04-73a7-8e69-c0d8b25f9147
      name: Knots and splices
      description: A pocket guide to ropework.
      price: 12
      category: books
      stock_quantity: 100
      sku: BOOK-KNOTS
    - id: 019ca8b2-1e05-7f2b-97f3-4a61e8dc05b2
      name: Cast-iron pan
      description: Seasoned, and 28 cm across.
      price: 39.9
      category: home
      stock_quantity: 18
      sku: PAN-28
    - id: 019ca8b2-1e06-7684-ad25-9be7031c6f8e
      name: Linen tea towels
      description: null
      price: 15.75
      category: home
      stock_quantity: 3
      sku: TOWEL-3
    - id: 019ca8b2-1e07-7b0d-b1c8-52f49a6e7d30
      name: Cork yoga mat
      description: With a carrying strap.
      price: 45
      category: sports
      stock_quantity: 30
      sku: MAT-CORK
