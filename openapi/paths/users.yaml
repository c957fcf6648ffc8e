me:
  get:
    operationId: getMe
    tags: [users]
    summary: Read your account
    responses:
      '200':
        description: The signed-in user.
        content:
          application/json:
            schema: { $ref: ../schemas/users.yaml#/User }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '503': { $ref: ../responses.yaml#/Unavailable }

avatar:
  get:
    operationId: getMyAvatar
    tags: [users]
    summary: Download your avatar
    description: It is drawn shortly after registering. Until then, this is a 404.
    responses:
      '200':
        description: The avatar.
        content:
          image/png: {}
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '404': { $ref: ../responses.yaml#/NotFound }
      '503': { $ref: ../responses.yaml#/Unavailable }

user:
  parameters:
    - $ref: ../parameters.yaml#/UserId
  patch:
    operationId: updateUser
    tags: [users]
    summary: Change a user's role, or deactivate them
    description: It takes effect on the user's next request. An admin who changes their own account gets a 400.
    security:
      - oauth: [admin]
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/users.yaml#/UserChanges }
    responses:
      '200':
        description: The changed user.
        content:
          application/json:
            schema: { $ref: ../schemas/users.yaml#/User }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
