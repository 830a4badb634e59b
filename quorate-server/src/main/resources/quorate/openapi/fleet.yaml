# The internal routes are for a fleet's own members.
paths:
  /v1/fleet:
    get:
      operationId: fleet.health
      summary: Probes each cosigner, and gives its health, latency and last fault.
      x-roles: [monitor, authority]
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/FleetHealth'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/cosign/init:
    post:
      operationId: fleet.cosign_init
      summary: Round one of a part of the relayer's share.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/cosign/finalize:
    post:
      operationId: fleet.cosign_finalize
      summary: Round two. It spends the nonces.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/sign/init:
    post:
      operationId: fleet.sign_init
      summary: Round one of a signature by the cosigners alone.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/sign/finalize:
    post:
      operationId: fleet.sign_finalize
      summary: Round two of that.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/ceremony/open:
    post:
      operationId: fleet.ceremony_open
      summary: Begins key generation, a refresh or a repair.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/ceremony/deal:
    post:
      operationId: fleet.ceremony_deal
      summary: Checks the openings and deals sealed shares.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/ceremony/finish:
    post:
      operationId: fleet.ceremony_finish
      summary: Stores the new share and confirms the transcript.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/ceremony/commit:
    post:
      operationId: fleet.ceremony_commit
      summary: Makes a confirmed share live, and erases older ones.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
  /threshold-ed25519/internal/status:
    post:
      operationId: fleet.status
      summary: The cosigner's key and, if the grant names one, its live sharing.
      x-roles: [coordinator]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/InternalRequest'}}}
      responses:
        '200':
          description: Done.
          content: {application/json: {schema: {$ref: '#/components/schemas/InternalReply'}}}
        default: {$ref: '#/components/responses/Refused'}
components:
  schemas:
    InternalRequest:
      description: The grant says what may be done; which other fields apply depends on the route.
      type: object
      additionalProperties: false
      required: [coordinatorGrant]
      properties:
        coordinatorGrant: {type: string}
        signingSessionId: {type: string}
        clientCommitments: {$ref: '#/components/schemas/Commitments'}
        cosignerShareB64u: {$ref: '#/components/schemas/B64u'}
        certificate: {type: [array, 'null']}
        cosignerIds: {type: array, items: {type: integer, minimum: 0}}
        groupPublicKey: {type: string}
        relayerCommitments: {$ref: '#/components/schemas/Commitments'}
        commitmentsById: {type: object}
        plan: {type: string}
        messages: {type: array, items: {type: object}}
    InternalReply:
      type: object
      required: [ok]
      properties:
        ok: {const: true}
        relayerCommitments: {$ref: '#/components/schemas/Commitments'}
        relayerSignatureShareB64u: {$ref: '#/components/schemas/B64u'}
        message: {type: object}
        publicKey: {$ref: '#/components/schemas/Hex32'}
        key: {type: object}
    CosignerFault:
      type: object
      required: [code, message, time_ms]
      properties:
        code: {type: string}
        message: {type: string}
        time_ms: {$ref: '#/components/schemas/U64'}
    CosignerHealth:
      type: object
      required: [cosigner_id, url, health, latency_ms]
      properties:
        cosigner_id: {type: integer, minimum: 0}
        url: {type: string}
        health: {enum: [up, suspect, down]}
        latency_ms: {type: number}
        last_fault: {$ref: '#/components/schemas/CosignerFault'}
    FleetHealth:
      type: object
      required: [threshold, cosigners]
      properties:
        threshold: {type: integer, minimum: 0}
        cosigners: {type: array, items: {$ref: '#/components/schemas/CosignerHealth'}}
