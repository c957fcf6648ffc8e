Email:
  type: string
  format: email
  maxLength: 254
  description: Stored in lower case.
  examples: [ada@example.com]

Username:
  type: string
  minLength: 3
  maxLength: 50
  pattern: ^[A-Za-z0-9]*$
  description: Letters and digits. Two names that differ only in case are the same name.
  examples: [ada]

Password:
  type: string
  format: password
  writeOnly: true
  minLength: 8
  maxLength: 1024
  description: Needs an upper-case letter, a lower-case letter and a digit.
  examples: [Analytical1843]

FullName:
  $ref: values.yaml#/Text
  maxLength: 200
  examples: [Ada Lovelace]

Role:
  type: string
  enum: [customer, seller, admin]

NewUser:
  type: object
  required: [email, username, password]
  properties:
    email: { $ref: '#/Email' }
    username: { $ref: '#/Username' }
    full_name:
      anyOf: [{ $ref: '#/FullName' }, { type: 'null' }]
    password: { $ref: '#/Password' }
  examples:
    - { email: ada@example.com, username: ada, full_name: Ada Lovelace, password: Analytical1843 }

User:
  type: object
  required: [id, email, username, full_name, role, is_active, created_at]
  properties:
    id: { $ref: values.yaml#/Id }
    email: { $ref: '#/Email' }
    username: { $ref: '#/Username' }
    full_name: { type: [string, 'null'] }
    role: { $ref: '#/Role' }
    is_active: { type: boolean }
    created_at: { $ref: values.yaml#/Timestamp }
  examples:
    - &ada
      id: 019ceba9-5a48-7c31-9d0e-4f6b2a81c7d3
      email: ada@example.com
      username: ada
      full_name: Ada Lovelace
      role: customer
      is_active: true
      created_at: '2026-03-14T09:26:53.000Z'

RegisteredUser:
  allOf:
    - $ref: '#/User'
    - type: object
      required: [tasks]
      properties:
        tasks:
          type: object
          description: The ids of the tasks that registering started.
          required: [welcome_mail, avatar]
          properties:
            welcome_mail: { $ref: values.yaml#/Id }
            avatar: { $ref: values.yaml#/Id }
  examples:
    - <<: *ada
      tasks:
        welcome_mail: 019ceba9-5a49-7e02-8b57-c19d30e6f4a8
        avatar: 019ceba9-5a49-7e03-a6c4-72f8e5b0193d

UserChanges:
  type: object
  description: At least one field.
  minProperties: 1
  properties:
    role: { $ref: '#/Role' }
    is_active: { type: boolean }
  examples:
    - { role: seller }

Login:
  type: object
  description: The OAuth2 password form.
  required: [username, password]
  properties:
    username: { type: string, maxLength: 254, examples: [ada] }
    password: { type: string, format: password, writeOnly: true, maxLength: 1024, examples: [Analytical1843] }
    grant_type: { type: string, enum: [password] }

Token:
  type: object
  required: [access_token, token_type, expires_in]
  properties:
    access_token: { type: string }
    token_type: { type: string, enum: [bearer] }
    expires_in: { type: integer, description: Seconds until the token expires. }
  examples:
    - { access_token: header.payload.signature, token_type: bearer, expires_in: 1800 }
