Refusal:
  type: object
  required: [detail]
  properties:
    detail: { type: string, description: What went wrong. }

InvalidRequest:
  type: object
  required: [detail]
  properties:
    detail:
      type: array
      items: { $ref: '#/Fault' }

Fault:
  type: object
  description: One thing wrong with a request.
  required: [type, loc, msg]
  properties:
    type: { type: string }
    loc:
      type: array
      items: { type: [string, integer] }
    msg: { type: string }
    input: { description: 'The value, if it is short and no secret.' }
    ctx: { type: object, additionalProperties: true }
