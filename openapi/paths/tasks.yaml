task:
  parameters:
    - $ref: ../parameters.yaml#/TaskId
  get:
    operationId: getTask
    tags: [tasks]
    summary: Read a task's state
    description: For the user whose task it is, and for admins.
    responses:
      '200':
        description: The task.
        content:
          application/json:
            schema: { $ref: ../schemas/tasks.yaml#/Task }
      '401': { $ref: ../responses.yaml#/Unauthorized }
      '403': { $ref: ../responses.yaml#/Forbidden }
      '404': { $ref: ../responses.yaml#/NotFound }
      '422': { $ref: ../responses.yaml#/Invalid }
      '503': { $ref: ../responses.yaml#/Unavailable }
