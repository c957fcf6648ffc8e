BrokenRule:
  description: The request breaks a business rule.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: That SKU is taken }

Unauthorized:
  description: The credentials are missing, wrong or expired.
  headers:
    WWW-Authenticate:
      description: How to authenticate.
      schema: { type: string, examples: [Bearer] }
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: Not authenticated }

Forbidden:
  description: The caller may not do this.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: This order belongs to someone else }

NotFound:
  description: There is no such thing.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: No such product }

Stalled:
  description: The body stopped arriving.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: Request Timeout }

TooLarge:
  description: The body is too large.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: Payload Too Large }

WrongMediaType:
  description: The body's media type is missing or not accepted.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: Unsupported Media Type }

TooManyAttempts:
  description: Too many logins have failed.
  headers:
    Retry-After:
      description: Seconds to wait.
      schema: { type: integer, minimum: 0, examples: [42] }
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: Too Many Requests }

Unavailable:
  description: The database or Redis cannot be reached. Try again.
  headers:
    Retry-After:
      description: Seconds to wait.
      schema: { type: integer, minimum: 0, examples: [1] }
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/Refusal }
      example: { detail: The database is unavailable }

Invalid:
  description: The request has the wrong shape. All its faults are listed.
  content:
    application/json:
      schema: { $ref: schemas/errors.yaml#/InvalidRequest }
      example:
        detail:
          - { type: missing, loc: [body, name], msg: Field required }
