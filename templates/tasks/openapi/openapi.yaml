openapi: 3.1.0
info:
  title: Tasks
  version: 1.0.0
  description: A list of things to do.

paths:
  /tasks:
    get:
      operationId: listTasks
      tags: [tasks]
      summary: List tasks, oldest first
      parameters:
        - name: done
          in: query
          schema: { type: boolean }
        - name: skip
          in: query
          schema: { type: integer, minimum: 0, default: 0 }
        - name: limit
          in: query
          schema: { type: integer, minimum: 1, maximum: 100, default: 100 }
      responses:
        "200":
          description: The tasks
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Task" }
        "422": { $ref: "#/components/responses/Invalid" }
    post:
      operationId: createTask
      tags: [tasks]
      summary: Add a task
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/NewTask" }
      responses:
        "201": { $ref: "#/components/responses/Task" }
        "413": { $ref: "#/components/responses/Unreadable" }
        "415": { $ref: "#/components/responses/Unreadable" }
        "422": { $ref: "#/components/responses/Invalid" }

  /tasks/{task_id}:
    parameters:
      - name: task_id
        in: path
        required: true
        schema: { type: string, format: uuid }
    get:
      operationId: getTask
      tags: [tasks]
      summary: Read a task
      responses:
        "200": { $ref: "#/components/responses/Task" }
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Invalid" }
    patch:
      operationId: updateTask
      tags: [tasks]
      summary: Change a task
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/TaskChanges" }
      responses:
        "200": { $ref: "#/components/responses/Task" }
        "404": { $ref: "#/components/responses/NotFound" }
        "413": { $ref: "#/components/responses/Unreadable" }
        "415": { $ref: "#/components/responses/Unreadable" }
        "422": { $ref: "#/components/responses/Invalid" }
    delete:
      operationId: deleteTask
      tags: [tasks]
      summary: Delete a task
      responses:
        "204":
          description: The task is gone
        "404": { $ref: "#/components/responses/NotFound" }
        "422": { $ref: "#/components/responses/Invalid" }

components:
  schemas:
    Task:
      type: object
      required: [id, title, done]
      properties:
        id: { type: string, format: uuid }
        title: { type: string, examples: [Water the plants] }
        done: { type: boolean }
    NewTask:
      type: object
      required: [title]
      properties:
        title: { type: string, minLength: 1, maxLength: 200, examples: [Water the plants] }
        done: { type: boolean, default: false }
    TaskChanges:
      type: object
      properties:
        title: { type: string, minLength: 1, maxLength: 200 }
        done: { type: boolean }
    Refusal:
      type: object
      required: [detail]
      properties:
        detail: { type: string }
    Fault:
      type: object
      required: [type, loc, msg]
      properties:
        type: { type: string, examples: [missing] }
        loc:
          type: array
          items: { type: [string, integer] }
          examples: [[body, title]]
        msg: { type: string, examples: [Field required] }
        input: {}
        ctx: { type: object }

  responses:
    Task:
      description: The task
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Task" }
    NotFound:
      description: There is no such task
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Refusal" }
          example: { detail: No such task }
    Unreadable:
      description: The body is too large, or is not JSON
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Refusal" }
    Invalid:
      description: The request breaks this contract
      content:
        application/json:
          schema:
            type: object
            required: [detail]
            properties:
              detail:
                type: array
                items: { $ref: "#/components/schemas/Fault" }
