version: 1
collections:
  /orders:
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
    - id: 019cd2f1-47c0-7e19-84b6-d35a9c27e0f4
      user_id: 019ceba9-5a48-7c31-9d0e-4f6b2a81c7d3
      status: shipped
      items:
        - product_id: 019ca8b2-1e02-71e8-a5d0-7f2c9b1e4358
          product_name: Merino jumper
          quantity: 1
          unit_price: 64.5
          total_price: 64.5
        - product_id: 019ca8b2-1e04-73a7-8e69-c0d8b25f9147
          product_name: Knots and splices
          quantity: 2
          unit_price: 12
          total_price: 24
      total_amount: 88.5
      shipping_address: 12 Harbour Street, Bristol
      created_at: '2026-03-09T14:12:08.000Z'
      updated_at: '2026-03-09T14:12:08.000Z'
    - id: 019cb96e-a380-7257-9f4d-6b08e1c5a793
      user_id: 019ceba9-5a48-7c31-9d0e-4f6b2a81c7d3
      status: delivered
      items:
        - product_id: 019ca8b2-1e05-7f2b-97f3-4a61e8dc05b2
          product_name: Cast-iron pan
          quantity: 1
          unit_price: 39.9
          total_price: 39.9
      total_amount: 39.9
      shipping_address: 12 Harbour Street, Bristol
      created_at: '2026-03-04T18:03:31.000Z'
      updated_at: '2026-03-04T18:03:31.000Z'
  /payments:
    - id: 019cebb2-03d8-7f65-92ab-6e41d9c0b875
      order_id: 019cebb0-8f20-7b44-b1e9-08a7c6d35f12
      method: bank_transfer
      status: pending
      amount: 179.98
    - id: 019cd2f2-1b58-70c3-a7e1-48f6d2b9053c
      order_id: 019cd2f1-47c0-7e19-84b6-d35a9c27e0f4
      method: bank_transfer
      status: confirmed
      amount: 88.5
    - id: 019cb96f-5c10-79ae-8302-f7c41e6ad8b5
      order_id: 019cb96e-a380-7257-9f4d-6b08e1c5a793
      method: cash_on_delivery
      status: confirmed
      amount: 39.9
