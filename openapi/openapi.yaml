openapi: 3.1.0
info:
  title: Keelson Shop
  version: 1.0.0
  summary: A small e-commerce API, and Keelson's reference application.
  description: |
    Browse products, place orders and pay for them. Register, then press **Authorize** to sign in.

    Errors are `{"detail": ...}`, with 422 for a wrong shape and 400 for a broken business rule.
    Payment is by bank transfer or cash on delivery: there is no card gateway.
  license:
    name: MIT
    identifier: MIT
servers:
  - url: /
security:
  - oauth: []

tags:
  - { name: auth, description: Registering and signing in. }
  - { name: users, description: Accounts. }
  - { name: products, description: The catalogue. }
  - { name: orders, description: Placing and following orders. }
  - { name: payments, description: Bank transfers and cash on delivery. }
  - { name: tasks, description: Work that goes on after an answer. }
  - { name: exports, description: Reports for spreadsheets. }
  - { name: live, description: Changes as they happen. }
  - { name: monitoring, description: Health and metrics. }

paths:
  /auth/register: { $ref: paths/auth.yaml#/register }
  /auth/login: { $ref: paths/auth.yaml#/login }
  /users/me: { $ref: paths/users.yaml#/me }
  /users/me/avatar: { $ref: paths/users.yaml#/avatar }
  /users/{user_id}: { $ref: paths/users.yaml#/user }
  /products: { $ref: paths/products.yaml#/products }
  /products/{product_id}: { $ref: paths/products.yaml#/product }
  /products/{product_id}/image: { $ref: paths/products.yaml#/image }
  /orders: { $ref: paths/orders.yaml#/orders }
  /orders/{order_id}: { $ref: paths/orders.yaml#/order }
  /payments: { $ref: paths/payments.yaml#/payments }
  /payments/{payment_id}: { $ref: paths/payments.yaml#/payment }
  /payments/{payment_id}/confirm: { $ref: paths/payments.yaml#/confirm }
  /tasks/{task_id}: { $ref: paths/tasks.yaml#/task }
  /exports/orders.csv: { $ref: paths/exports.yaml#/orders }
  /orders/{order_id}/events: { $ref: paths/live.yaml#/order }
  /stock: { $ref: paths/live.yaml#/stock }
  /health: { $ref: paths/monitoring.yaml#/health }
  /metrics: { $ref: paths/monitoring.yaml#/metrics }

components:
  securitySchemes:
    oauth:
      type: oauth2
      description: Sign in with a username and a password. Scopes follow from the user's role.
      flows:
        password:
          tokenUrl: /auth/login
          scopes:
            admin: Manage the shop
    scrapeKey:
      type: apiKey
      in: header
      name: X-Scrape-Key
      description: The `SCRAPE_KEY` setting. It opens `/metrics` and nothing else.

  schemas:
    Id: { $ref: schemas/values.yaml#/Id }
    Text: { $ref: schemas/values.yaml#/Text }
    Timestamp: { $ref: schemas/values.yaml#/Timestamp }
    Price: { $ref: schemas/values.yaml#/Price }
    Total: { $ref: schemas/values.yaml#/Total }
    Email: { $ref: schemas/users.yaml#/Email }
    Username: { $ref: schemas/users.yaml#/Username }
    Password: { $ref: schemas/users.yaml#/Password }
    FullName: { $ref: schemas/users.yaml#/FullName }
    Role: { $ref: schemas/users.yaml#/Role }
    NewUser: { $ref: schemas/users.yaml#/NewUser }
    User: { $ref: schemas/users.yaml#/User }
    RegisteredUser: { $ref: schemas/users.yaml#/RegisteredUser }
    UserChanges: { $ref: schemas/users.yaml#/UserChanges }
    Login: { $ref: schemas/users.yaml#/Login }
    Token: { $ref: schemas/users.yaml#/Token }
    ProductName: { $ref: schemas/products.yaml#/ProductName }
    ProductDescription: { $ref: schemas/products.yaml#/ProductDescription }
    Category: { $ref: schemas/products.yaml#/Category }
    Sku: { $ref: schemas/products.yaml#/Sku }
    StockQuantity: { $ref: schemas/products.yaml#/StockQuantity }
    NewProduct: { $ref: schemas/products.yaml#/NewProduct }
    ProductChanges: { $ref: schemas/products.yaml#/ProductChanges }
    Product: { $ref: schemas/products.yaml#/Product }
    StockChange: { $ref: schemas/products.yaml#/StockChange }
    OrderStatus: { $ref: schemas/orders.yaml#/OrderStatus }
    OrderLine: { $ref: schemas/orders.yaml#/OrderLine }
    OrderLines: { $ref: schemas/orders.yaml#/OrderLines }
    ShippingAddress: { $ref: schemas/orders.yaml#/ShippingAddress }
    NewOrder: { $ref: schemas/orders.yaml#/NewOrder }
    OrderItem: { $ref: schemas/orders.yaml#/OrderItem }
    Order: { $ref: schemas/orders.yaml#/Order }
    OrderChanges: { $ref: schemas/orders.yaml#/OrderChanges }
    OrderEvent: { $ref: schemas/orders.yaml#/OrderEvent }
    PaymentMethod: { $ref: schemas/payments.yaml#/PaymentMethod }
    PaymentStatus: { $ref: schemas/payments.yaml#/PaymentStatus }
    NewPayment: { $ref: schemas/payments.yaml#/NewPayment }
    Payment: { $ref: schemas/payments.yaml#/Payment }
    TaskKind: { $ref: schemas/tasks.yaml#/TaskKind }
    TaskStatus: { $ref: schemas/tasks.yaml#/TaskStatus }
    Task: { $ref: schemas/tasks.yaml#/Task }
    Health: { $ref: schemas/monitoring.yaml#/Health }
    Refusal: { $ref: schemas/errors.yaml#/Refusal }
    InvalidRequest: { $ref: schemas/errors.yaml#/InvalidRequest }
    Fault: { $ref: schemas/errors.yaml#/Fault }
