products:
  get:
    operationId: listProducts
    tags: [products]
    summary: List products
    security: []
    parameters:
      - $ref: ../parameters.yaml#/Skip
      - $ref: ../parameters.yaml#/Limit
      - name: category
        in: query
        schema: { $ref: ../schemas/products.yaml#/Category }
    responses:
      '200':
        description: A page of products, oldest first.
        content:
          application/json:
            schema:
              type: array
              items: { $ref: ../schemas/products.yaml#/Product }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  post:
    operationId: createProduct
    tags: [products]
    summary: Add a product
    description: A taken SKU is a 400.
    security:
      - oauth: [admin]
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/products.yaml#/NewProduct }
    responses:
      '201':
        description: The new product.
        content:
          application/json:
            schema: { $ref: ../schemas/products.yaml#/Product }
        links:
          read:
            operationId: getProduct
            parameters: { product_id: $response.body#/id }
          addImage:
            operationId: putProductImage
            parameters: { product_id: $response.body#/id }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

product:
  parameters:
    - $ref: ../parameters.yaml#/ProductId
  get:
    operationId: getProduct
    tags: [products]
    summary: Read a product
    security: []
    responses:
      '200':
        description: The product.
        content:
          application/json:
            schema: { $ref: ../schemas/products.yaml#/Product }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  patch:
    operationId: updateProduct
    tags: [products]
    summary: Change a product
    description: A taken SKU is a 400.
    security:
      - oauth: [admin]
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/products.yaml#/ProductChanges }
    responses:
      '200':
        description: The changed product.
        content:
          application/json:
            schema: { $ref: ../schemas/products.yaml#/Product }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  delete:
    operationId: deleteProduct
    tags: [products]
    summary: Delete a product
    description: Past orders keep its name and its price.
    security:
      - oauth: [admin]
    responses:
      '204':
        description: The product is gone.
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

image:
  parameters:
    - $ref: ../parameters.yaml#/ProductId
  put:
    operationId: putProductImage
    tags: [products]
    summary: Upload a product's image
    description: A PNG, JPEG or WebP of up to 5 MiB, in a form or as the body. Its bytes decide its type, and any other file is a 400.
    security:
      - oauth: [admin]
    x-limits: { uploadBytes: 5242880 }
    requestBody:
      required: true
      content:
        multipart/form-data:
          schema:
            type: object
            required: [file]
            properties:
              file: { type: string, format: binary }
        image/png: {}
        image/jpeg: {}
        image/webp: {}
    responses:
      '204':
        description: The image is stored, in place of any earlier one.
        links:
          download:
            operationId: getProductImage
            parameters: { product_id: $request.path.product_id }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
  get:
    operationId: getProductImage
    tags: [products]
    summary: Download a product's image
    security: []
    responses:
      '200':
        description: The image, as it was uploaded.
        content:
          image/png: {}
          image/jpeg: {}
          image/webp: {}
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
