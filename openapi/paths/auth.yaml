register:
  post:
    operationId: register
    tags: [auth]
    summary: Register
    description: Makes a customer, and starts a welcome mail and an avatar. A taken email or username is a 400.
    security: []
    requestBody:
      required: true
      content:
        application/json:
          schema: { $ref: ../schemas/users.yaml#/NewUser }
    responses:
      '201':
        description: The new user.
        content:
          application/json:
            schema: { $ref: ../schemas/users.yaml#/RegisteredUser }
        links:
          welcomeMail:
            operationId: getTask
            parameters: { task_id: $response.body#/tasks/welcome_mail }
          changeUser:
            operationId: updateUser
            parameters: { user_id: $response.body#/id }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }

login:
  post:
    operationId: login
    tags: [auth]
    summary: Sign in
    description: A wrong password and an unknown user get the same 401. An inactive user gets a 400.
    security: []
    requestBody:
      required: true
      content:
        application/x-www-form-urlencoded:
          schema: { $ref: ../schemas/users.yaml#/Login }
    responses:
      '200':
        description: A token that is good for 30 minutes.
        content:
          application/json:
            schema: { $ref: ../schemas/users.yaml#/Token }
      '400': { $ref: ../responses.yaml#/BrokenRule }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '408': { $ref: ../responses.yaml#/Stalled }
      '413': { $ref: ../responses.yaml#/TooLarge }
      '415': { $ref: ../responses.yaml#/WrongMediaType }
      '422': { $ref: ../responses.yaml#/Invalid }
      '429': { $ref: ../responses.yaml#/TooManyAttempts }
      '503': { $ref: ../responses.yaml#/Unavailable }
