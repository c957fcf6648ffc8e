TaskKind:
  type: string
  enum: [welcome_mail, avatar]

TaskStatus:
  type: string
  enum: [pending, running, completed, failed]

Task:
  type: object
  required: [id, kind, status, attempts, created_at, updated_at]
  properties:
    id: { $ref: values.yaml#/Id }
    kind: { $ref: '#/TaskKind' }
    status: { $ref: '#/TaskStatus' }
    attempts: { type: integer, minimum: 0, description: How often the task has been started. }
    created_at: { $ref: values.yaml#/Timestamp }
    updated_at: { $ref: values.yaml#/Timestamp }
  examples:
    - id: 019ceba9-5a49-7e02-8b57-c19d30e6f4a8
      kind: welcome_mail
      status: completed
      attempts: 1
      created_at: '2026-03-14T09:26:53.000Z'
      updated_at: '2026-03-14T09:26:54.000Z'
