# Merged with each use's file and served as /openapi.json.
openapi: 3.1.0
info:
  title: Quorate
  version: '1'
  description: >-
    Each operation lists in x-roles the roles that may call it; "any" is any authenticated caller.
    A server has only the routes of the services that its config turns on. Replies may gain fields.
    Requests with an unknown field are refused. X-Request-Id is echoed and recorded.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - bearer: []
  - certificate: []
paths:
  /healthz:
    get:
      operationId: health
      summary: Whether the process answers.
      security: []
      x-roles: []
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /readyz:
    get:
      operationId: readiness
      summary: Whether the store, its witness and every key can be used.
      security: []
      x-roles: []
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /openapi.json:
    get:
      operationId: openapi
      summary: This document.
      security: []
      x-roles: []
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {type: object}}}
        default: {$ref: '#/components/responses/Refused'}
  /metrics:
    get:
      operationId: metrics
      summary: Prometheus metrics.
      x-roles: [monitor]
      responses:
        '200':
          description: Done.
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/audit:
    get:
      operationId: audit.search
      summary: One page of the rows that match every filter.
      x-roles: [auditor]
      parameters:
        - {name: request_id, in: query, schema: {type: string}}
        - {name: caller, in: query, schema: {type: string}}
        - {name: action, in: query, schema: {type: string}}
        - {name: result, in: query, schema: {enum: [success, failure]}}
        - {name: code, in: query, schema: {type: string}}
        - {name: scope, in: query, schema: {type: string}, description: 'A market''s id, token:ID, vault:NAME or account:NEAR_ID. Rows hold it in market_id.'}
        - {name: market_id, in: query, schema: {type: string}, description: 'Another name for scope.'}
        - {name: epoch_id, in: query, schema: {$ref: '#/components/schemas/U64'}}
        - {name: bundle_hash, in: query, schema: {$ref: '#/components/schemas/Hex32Input'}}
        - {name: signer_set_id, in: query, schema: {type: integer, minimum: 0}}
        - {name: sequence, in: query, schema: {$ref: '#/components/schemas/U64'}}
        - {name: signer_key, in: query, schema: {$ref: '#/components/schemas/Hex32Input'}}
        - {name: from_ms, in: query, schema: {type: integer, minimum: 0}, description: 'Inclusive. Unix milliseconds; seconds are refused.'}
        - {name: to_ms, in: query, schema: {type: integer, minimum: 0}, description: 'Exclusive. Unix milliseconds; seconds are refused.'}
        - {name: order, in: query, schema: {enum: [asc, desc], default: desc}}
        - {name: cursor, in: query, schema: {$ref: '#/components/schemas/U64'}, description: 'The next_cursor of the page before.'}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/AuditPage'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/audit/verification:
    get:
      operationId: audit.verify
      summary: Checks the whole log and every sealed record, and that they hold all that the witness saw.
      x-roles: [auditor]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/AuditVerification'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/witness:
    get:
      operationId: witness.get
      summary: The caller's latest checkpoint, if it has one.
      x-roles: [witnessed]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/WitnessState'}}}
        default: {$ref: '#/components/responses/Refused'}
    post:
      operationId: witness.advance
      summary: Stores the caller's next checkpoint.
      x-roles: [witnessed]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Checkpoint'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/witness/pages:
    post:
      operationId: witness.keep
      summary: Keeps a page of the caller's encrypted records. A page is never replaced.
      x-roles: [witnessed]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [number, page]
              additionalProperties: false
              properties:
                number: {$ref: '#/components/schemas/U64Input'}
                page: {type: string}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/Ok'}}}
        default: {$ref: '#/components/responses/Refused'}
  /v1/witness/pages/{number}:
    get:
      operationId: witness.page
      summary: That page of the caller's records, if there is one.
      x-roles: [witnessed]
      parameters:
        - {name: number, in: path, required: true, schema: {$ref: '#/components/schemas/U64'}}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                properties:
                  page: {type: string}
        default: {$ref: '#/components/responses/Refused'}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    certificate: {type: mutualTLS}
  responses:
    Refused:
      description: Nothing changed but the audit log. A 429 carries Retry-After.
      content: {application/json: {schema: {$ref: '#/components/schemas/Refusal'}}}
  schemas:
    U64: {type: string, pattern: '^[0-9]{1,20}$', description: An exact unsigned 64-bit integer.}
    U64Input: {type: [string, integer], pattern: '^[0-9]{1,20}$', minimum: 0, maximum: 18446744073709551615}
    Hex32: {type: string, pattern: '^[0-9a-f]{64}$'}
    Hex32Input: {type: string, pattern: '^(0[xX])?[0-9a-fA-F]{64}$'}
    Hex64: {type: string, pattern: '^[0-9a-f]{128}$'}
    Ok:
      type: object
      required: [ok]
      properties:
        ok: {const: true}
    Refusal:
      type: object
      required: [ok, code, message]
      properties:
        ok: {const: false}
        code: {type: string}
        message: {type: string}
        facts: {type: object, additionalProperties: {type: string}}
    AuditRow:
      type: object
      required: [position, time_ms, request_id, caller, action, result, hash]
      properties:
        position: {$ref: '#/components/schemas/U64'}
        time_ms: {$ref: '#/components/schemas/U64'}
        request_id: {type: string}
        caller: {type: string}
        action: {type: string}
        result: {enum: [success, failure]}
        code: {type: string}
        market_id: {type: string}
        epoch_id: {$ref: '#/components/schemas/U64'}
        bundle_hash: {$ref: '#/components/schemas/Hex32'}
        signer_set_id: {$ref: '#/components/schemas/U64'}
        sequence: {$ref: '#/components/schemas/U64'}
        signer_key: {$ref: '#/components/schemas/Hex32'}
        detail: {type: string}
        hash: {$ref: '#/components/schemas/Hex32'}
    AuditPage:
      type: object
      required: [rows]
      properties:
        rows: {type: array, items: {$ref: '#/components/schemas/AuditRow'}}
        next_cursor: {$ref: '#/components/schemas/U64'}
    AuditVerification:
      type: object
      required: [ok, rows, head_hash, checkpoint, restores, proofs]
      properties:
        ok: {const: true}
        rows: {$ref: '#/components/schemas/U64'}
        head_hash: {$ref: '#/components/schemas/Hex32'}
        checkpoint: {$ref: '#/components/schemas/Checkpoint'}
        proofs: {$ref: '#/components/schemas/U64'}
        restores: {type: array, items: {$ref: '#/components/schemas/AuditRow'}}
    Checkpoint:
      type: object
      required: [format, store_id, number, time_ms, audit_position, audit_hash, floors, reservations, pubkey, sig]
      properties:
        format: {const: QUORATE_CHECKPOINT_V1}
        store_id: {type: string}
        number: {$ref: '#/components/schemas/U64'}
        time_ms: {$ref: '#/components/schemas/U64'}
        audit_position: {$ref: '#/components/schemas/U64'}
        audit_hash: {$ref: '#/components/schemas/Hex32'}
        floors: {$ref: '#/components/schemas/Marks'}
        reservations: {$ref: '#/components/schemas/Marks'}
        pubkey: {$ref: '#/components/schemas/Hex32'}
        sig: {$ref: '#/components/schemas/Hex64'}
    WitnessState:
      type: object
      properties:
        checkpoint: {$ref: '#/components/schemas/Checkpoint'}
    Marks: {type: object, additionalProperties: {$ref: '#/components/schemas/U64'}}
