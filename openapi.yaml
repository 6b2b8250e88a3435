# `npm run openapi` writes the paths below /datasets/{name}/, and the schemas from OperatorName on.

openapi: 3.1.0
info:
  title: Quadcube
  version: 0.1.0
  summary: A SPARQL 1.2 server with Knowledge Graph OLAP built in
  description: |
    A route that is also under /datasets/{name} works on the dataset "default" without that prefix.

    Every GET also answers HEAD, every route answers OPTIONS, and any other method gets 405. A URL
    with its headers may have 1 MiB, or gets 431. Bodies may be gzipped both ways, and an
    upload may also be in bzip2, xz, Zstandard or ZIP. An Accept that
    nothing fits gets the default format, never 406. Every answer has an X-Request-Id. A failure
    after the body has begun aborts the connection.

    A token has read, write or admin on some datasets. A dataset that a client may not read looks as
    if it were missing, with its jobs and queries. Changing, creating or dropping one, also by "into",
    needs write on it. A job may be cancelled by the client that began it, and by its dataset's admins.

    The examples run on the cube that `quadcube serve --example` loads.
  license: { name: MIT, identifier: MIT }
servers:
  - url: .
security:
  - {}
  - bearer: []
  - basic: []
tags:
  - { name: SPARQL, description: The SPARQL 1.1 Protocol. }
  - { name: Graph store, description: 'The Graph Store Protocol, and whole datasets.' }
  - { name: OLAP, description: Cubes and operators. No operator changes its source. }
  - { name: Datasets, description: Each is independent of the others. }
  - { name: Jobs, description: 'What "Prefer: respond-async" started.' }
  - { name: Operation, description: For those who run the server. }
paths:
  /sparql:
    get:
      tags: [SPARQL]
      operationId: query
      summary: Run a query, or without one describe the service
      parameters:
        - $ref: '#/components/parameters/query'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/If-Match'
      responses:
        '200': { $ref: '#/components/responses/Answer' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [SPARQL]
      operationId: queryOrUpdate
      summary: Run a query or an update
      description: A form may hold any of the parameters. An update is a write.
      parameters:
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/using-graph-uri'
        - $ref: '#/components/parameters/using-named-graph-uri'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody:
        content:
          application/sparql-query:
            schema: { type: string }
            example: CONSTRUCT { ?s ?p ?o } { GRAPH <http://example.org/root-mod> { ?s ?p ?o } }
          application/sparql-update:
            schema: { type: string }
            example: INSERT DATA { <http://example.org/ann> <http://example.org/age> 30 }
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                query: { type: string }
                update: { type: string }
            example: { query: 'ASK { GRAPH ?g { ?s ?p ?o } }' }
      responses:
        '200': { $ref: '#/components/responses/Answer' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /data:
    get:
      tags: [Graph store]
      operationId: getData
      summary: Read a graph or the whole dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200': { $ref: '#/components/responses/Rdf' }
        '304': { description: The dataset is as the client has it. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [Graph store]
      operationId: replaceData
      summary: Replace a graph or the whole dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [Graph store]
      operationId: addData
      summary: Add to a graph or to the dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Graph store]
      operationId: deleteData
      summary: Drop a graph, or empty the dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
  /data/{path}:
    get:
      tags: [Graph store]
      operationId: getGraph
      summary: Read a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200': { $ref: '#/components/responses/Rdf' }
        '304': { description: The dataset is as the client has it. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [Graph store]
      operationId: replaceGraph
      summary: Replace a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [Graph store]
      operationId: addToGraph
      summary: Add to a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Graph store]
      operationId: dropGraph
      summary: Drop a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
  /olap:
    post:
      tags: [OLAP]
      operationId: runJob
      summary: Run a job of several operators
      description: The parameters that /sparql has too apply to the job's query. With respond-async, give those and format when you read the result.
      parameters:
        - $ref: '#/components/parameters/into'
        - $ref: '#/components/parameters/live'
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/output'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/Prefer'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/JobRequest' }
            examples:
              dataset:
                summary: The north, merged over all days
                value:
                  prefixes: { ex: 'http://example.org/' }
                  steps:
                    - { operator: slice-dice, coordinates: [{ 'ex:place': 'ex:north' }] }
                    - { operator: merge, levels: { 'ex:time': 'ex:AllTimes' } }
              query:
                summary: A query over the result
                value:
                  steps: [{ operator: aggregate, property: 'ex:hours', function: sum }]
                  query: SELECT * { GRAPH ?module { ?closure ex:hours ?hours } }
      responses:
        '200': { $ref: '#/components/responses/Transformed' }
        '201': { $ref: '#/components/responses/Created' }
        '202': { $ref: '#/components/responses/Accepted' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /olap/{operator}:
    post:
      tags: [OLAP]
      operationId: runOperator
      summary: Run one operator
      description: The body has the schema of the operator's name. No body is an empty object.
      parameters:
        - name: operator
          in: path
          required: true
          schema: { $ref: '#/components/schemas/OperatorName' }
          example: merge
        - $ref: '#/components/parameters/into'
        - $ref: '#/components/parameters/live'
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/output'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/Prefer'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/OperatorRequest' }
            examples:
              dataset:
                value: { levels: { 'ex:place': 'ex:Region' } }
              query:
                value:
                  levels: { 'ex:place': 'ex:Region' }
                  query: SELECT ?module { GRAPH ?module {} }
      responses:
        '200': { $ref: '#/components/responses/Transformed' }
        '201': { $ref: '#/components/responses/Created' }
        '202': { $ref: '#/components/responses/Accepted' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /cube:
    get:
      tags: [OLAP]
      operationId: describeCube
      summary: Describe the cube
      parameters:
        - name: offset
          in: query
          description: Into the cells, and into each dimension's members.
          schema: { type: integer, minimum: 0, maximum: 999999999999999, default: 0 }
        - name: limit
          in: query
          description: The most cells, and the most members of each dimension.
          schema: { type: integer, minimum: 0, maximum: 999999999999999, default: 1000 }
        - name: cell
          in: query
          description: An IRI. Only this cell and then those that cover it are described, and only their members.
          schema: { type: string }
          example: http://example.org/fjord-mon
      responses:
        '200':
          description: One page of the cube.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Cube' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /cube/table:
    get:
      tags: [OLAP]
      operationId: getTable
      summary: Answer a table of measures, asked as by the flags of "quadcube table"
      description: A name or key that holds a comma goes in double quotes. Any other parameter is refused.
      parameters:
        - name: by
          in: query
          description: DIMENSION.LEVEL or a path. On a cube without a definition, DIMENSION=LEVEL.
          schema: { type: array, items: { type: string } }
          example: ['ex:place=ex:Region']
        - name: measure
          in: query
          description: A measure's name, or [NAME=]FUNCTION(PATH).
          schema: { type: array, items: { type: string } }
          example: ['hours=sum(ex:hours)']
        - name: where
          in: query
          description: NAME=KEY, NAME=KEY,KEY, NAME=FROM..TO or NAME~TEXT.
          schema: { type: array, items: { type: string } }
        - name: totals
          in: query
          description: Adds the rows of SQL's ROLLUP, or of its CUBE.
          schema: { enum: ['true', 'false', rollup, cube] }
        - name: across
          in: query
          description: So many last entries of "by" run across a cross table, and are rolled up on their own.
          schema: { type: integer, minimum: 0 }
        - name: labels
          in: query
          description: Adds each member's label beside its key.
          schema: { type: boolean }
        - name: facts
          in: query
          description: Lists the facts instead of measuring them.
          schema: { type: boolean }
        - name: cells
          in: query
          description: Lists the cells that hold the facts instead.
          schema: { type: boolean }
        - name: order
          in: query
          description: Columns; a leading "-" sorts downwards.
          schema: { type: array, items: { type: string } }
        - name: limit
          in: query
          description: The most rows to give.
          schema: { type: integer, minimum: 0 }
        - name: offset
          in: query
          description: The rows to pass over first.
          schema: { type: integer, minimum: 0 }
        - $ref: '#/components/parameters/explain-table'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
      responses:
        '200': { $ref: '#/components/responses/Table' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [OLAP]
      operationId: postTable
      summary: Answer a table of measures
      description: It only reads. Any other parameter is refused.
      parameters:
        - $ref: '#/components/parameters/explain-table'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/TableRequest' }
            example:
              by: [{ dimension: 'ex:place', level: 'ex:Region' }]
              measures: [{ name: hours, function: sum, of: 'ex:hours' }]
              totals: true
      responses:
        '200': { $ref: '#/components/responses/Table' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /cube/suggest:
    get:
      tags: [OLAP]
      operationId: suggestCube
      summary: Suggest the definition of a cube for what the dataset holds
      parameters:
        - $ref: '#/components/parameters/preview'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200': { $ref: '#/components/responses/Suggestion' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [OLAP]
      operationId: suggestCubeForFiles
      summary: Suggest the definition of a cube for files
      description: It takes what /data takes, and stores nothing. One who may not write may send max-body-size.
      parameters:
        - $ref: '#/components/parameters/preview'
        - name: tables
          in: query
          description: JSON that gives, by a table's name, its file, separator, decimal, missing and columns, as a definition does.
          schema: { type: string, examples: ['{"table": {"decimal": "."}}'] }
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      requestBody:
        content:
          text/csv:
            example: |
              day,shop,sold
              2024-01-01,north,5
              2024-02-01,north,7
              2024-02-01,south,5
      responses:
        '200': { $ref: '#/components/responses/Suggestion' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /search:
    get:
      tags: [SPARQL]
      operationId: search
      summary: Find resources by the words of their labels and texts
      description: For search boxes. One text must have all the words, and the last word is a prefix. Labels rank first.
      parameters:
        - name: q
          in: query
          required: true
          description: The words. Case, accents and punctuation are ignored.
          schema: { type: string, examples: [runw] }
        - name: limit
          in: query
          description: How many resources to give.
          schema: { type: integer, minimum: 0, maximum: 1000, default: 10, examples: [5] }
        - name: lang
          in: query
          description: The language tag of the labels to prefer.
          schema: { type: string, examples: [en] }
        - name: graph
          in: query
          description: The one graph to search, by its IRI, or default. Without it, all are searched.
          schema: { type: string, examples: [default] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: The resources, the best first.
          content:
            application/json:
              schema:
                type: object
                required: [results]
                properties:
                  results:
                    type: array
                    items:
                      type: object
                      required: [resource, types, property, snippet, highlights, score]
                      properties:
                        resource:
                          { type: string, description: 'An IRI, or a blank node as _:label.' }
                        label: { type: string }
                        types: { type: array, items: { type: string } }
                        property: { type: string, description: The property whose text matched. }
                        snippet: { type: string, description: 'Plain text, not HTML.' }
                        highlights:
                          description: Where each match starts and ends in the snippet, in UTF-16 units.
                          type: array
                          items: { type: array, items: { type: integer } }
                        score: { type: number }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /shacl:
    post:
      tags: [SPARQL]
      operationId: validate
      summary: Check the data against SHACL Core shapes
      description: The body has the shapes, in any RDF syntax. Shapes beyond SHACL Core get 501.
      parameters:
        - name: graph
          in: query
          description: The graph to check, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      requestBody:
        required: true
        content:
          text/turtle:
            example: |
              PREFIX sh: <http://www.w3.org/ns/shacl#>
              [] sh:targetNode <http://example.org/runway1> ; sh:nodeKind sh:IRI .
      responses:
        '200':
          description: The validation report, whether the data conforms or not.
          content:
            text/turtle: {}
            application/n-triples: {}
            application/n-quads: {}
            application/trig: {}
            application/rdf+xml: {}
            application/ld+json: {}
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /reasoning:
    get:
      tags: [SPARQL]
      operationId: getReasoning
      summary: Show the dataset's stored regime and rules
      responses:
        '200':
          description: What is stored.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Reasoning' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [SPARQL]
      operationId: setReasoning
      summary: Replace the dataset's stored regime and rules
      parameters:
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Reasoning' }
            example: { regime: rdfs }
      responses:
        '200':
          description: What is stored now.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Reasoning' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /why:
    get:
      tags: [SPARQL]
      operationId: why
      summary: Give one derivation of a triple
      parameters:
        - name: triple
          in: query
          required: true
          description: As in SPARQL, with the dataset's prefixes.
          schema: { type: string }
          example: <http://example.org/runway1> a <http://example.org/Surface>
        - name: graph
          in: query
          description: The graph to look at, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: Whether it holds, and why.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Derivation' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /contradictions:
    get:
      tags: [SPARQL]
      operationId: contradictions
      summary: List where the data contradicts its axioms
      parameters:
        - name: limit
          in: query
          description: The most contradictions to give.
          schema: { type: integer, minimum: 0, maximum: 1000000, default: 100 }
        - name: graph
          in: query
          description: The graph to look at, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: Each with its derivation.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Contradictions' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets:
    get:
      tags: [Datasets]
      operationId: listDatasets
      summary: List the datasets
      responses:
        '200':
          description: By name.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Dataset' } }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [Datasets]
      operationId: describeDataset
      summary: Describe a dataset, query it or read its data
      description: With query, this is a GET of its /sparql. With graph, default, or a format or an Accept that prefers RDF to JSON, it is a GET of its /data.
      parameters:
        - $ref: '#/components/parameters/query'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200':
          description: Its counts, or what /sparql or /data answers.
          content:
            application/json:
              schema:
                anyOf:
                  - $ref: '#/components/schemas/Dataset'
                  - $ref: '#/components/schemas/Explanation'
            application/sparql-results+json: {}
            application/sparql-results+xml: {}
            text/csv: {}
            text/tab-separated-values: {}
            text/turtle: {}
            application/n-triples: {}
            application/n-quads: {}
            application/trig: {}
            application/rdf+xml: {}
            application/ld+json: {}
            application/graphml+xml: {}
        '304': { description: The data is as the client has it. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [Datasets]
      operationId: postToDataset
      summary: Run a query or an update, or add data
      description: A query, an update or a form is a POST to its /sparql. Any other body is a POST to its /data, and may have any type that /data reads.
      parameters:
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/using-graph-uri'
        - $ref: '#/components/parameters/using-named-graph-uri'
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody:
        content:
          application/sparql-query:
            example: ASK {}
          application/n-quads:
            example: <urn:ann> <urn:name> "Ann" .
          application/sparql-update:
            example: INSERT DATA { <urn:ann> <urn:age> 30 }
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                query: { type: string }
                update: { type: string }
            example: { query: 'ASK {}' }
      responses:
        '200':
          description: What /sparql or /data answers.
          content:
            application/json:
              schema:
                anyOf:
                  - $ref: '#/components/schemas/Explanation'
                  - $ref: '#/components/responses/Loaded/content/application~1json/schema'
            application/sparql-results+json: {}
            application/sparql-results+xml: {}
            text/csv: {}
            text/tab-separated-values: {}
            text/turtle: {}
            application/n-triples: {}
            application/n-quads: {}
            application/trig: {}
            application/rdf+xml: {}
            application/ld+json: {}
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [Datasets]
      operationId: createDataset
      summary: Create an empty dataset, or replace data
      description: With graph or default, this is a PUT to its /data. So it is with a body of RDF, GraphML or a table, if the dataset exists.
      parameters:
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201':
          description: The dataset exists, or the graph does.
          headers:
            Location: { description: Of a new dataset., schema: { type: string } }
          content:
            application/json:
              schema:
                anyOf:
                  - $ref: '#/components/schemas/Dataset'
                  - $ref: '#/components/responses/Loaded/content/application~1json/schema'
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Datasets]
      operationId: dropDataset
      summary: Drop a dataset, or one of its graphs
      description: The dataset "default" is emptied instead. With graph or default, this is a DELETE of its /data.
      parameters:
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
  /jobs:
    get:
      tags: [Jobs]
      operationId: listJobs
      summary: List the asynchronous jobs
      responses:
        '200':
          description: Oldest first.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Job' } }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /jobs/{id}:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [Jobs]
      operationId: describeJob
      summary: Describe a job
      responses:
        '200':
          description: Its state.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Job' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Jobs]
      operationId: deleteJob
      summary: Cancel a job, or forget one that has ended
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }
        5XX: { $ref: '#/components/responses/Failed' }
  /jobs/{id}/result:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [Jobs]
      operationId: getJobResult
      summary: Read a job's result
      description: 409 for a job that is queued, running or cancelled. A failed job answers with its error.
      parameters:
        - name: query
          in: query
          description: A SPARQL query to answer over the result, in place of what the job asked for.
          schema: { type: string, examples: ['ASK {}'] }
        - $ref: '#/components/parameters/output'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
      responses:
        '200': { $ref: '#/components/responses/Transformed' }
        '303':
          description: The job made a dataset.
          headers:
            Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
            Location: { required: true, schema: { type: string } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /jobs/{id}/keep:
    parameters:
      - $ref: '#/components/parameters/id'
    post:
      tags: [Jobs]
      operationId: keepJobResult
      summary: Make a dataset of a job's result
      description: The job does not run again, so this saves what /jobs/{id}/result gives. It needs write on the new dataset.
      parameters:
        - name: into
          in: query
          required: true
          description: The name of the dataset.
          schema: { type: string, examples: [kept] }
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '201': { $ref: '#/components/responses/Created' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /queries:
    get:
      tags: [Operation]
      operationId: listQueries
      summary: List the queries, updates, uploads and jobs that clients wait for
      description: Those on the datasets that the client may read. An anonymous one needs admin on some.
      responses:
        '200':
          description: Oldest first.
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  properties:
                    id: { type: string, description: The request's id. }
                    cancelId:
                      {
                        type: string,
                        description: 'Its Quadcube-Cancel-Id, for the client that sent it.',
                      }
                    client: { $ref: '#/components/schemas/ClientName' }
                    kind:
                      {
                        enum:
                          [
                            query,
                            update,
                            upload,
                            job,
                            table,
                            search,
                            suggestion,
                            validation,
                            derivation,
                          ],
                      }
                    dataset: { type: string }
                    milliseconds: { type: integer }
                    text: { type: string, description: 'The first 2,000 characters.' }
                    stage:
                      description: What an upload of tables or a cube is at, once its files have arrived.
                      enum: [types, rows, cube]
                    progress: { type: number, description: 'Of that stage, from 0 to 1, if known.' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /queries/{id}:
    parameters:
      - $ref: '#/components/parameters/id'
    delete:
      tags: [Operation]
      operationId: cancelQuery
      summary: Cancel one of them
      description: >-
        For the client that sent it, and for the admins of its dataset. That client may also use the id that it gave the request in the header Quadcube-Cancel-Id.
      responses:
        '204': { description: Its client gets 503. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/Conflict' }
        5XX: { $ref: '#/components/responses/Failed' }
  /backup:
    post:
      tags: [Operation]
      operationId: backUp
      summary: Back up every dataset
      description: A write that needs admin on all datasets. Refused without the backup-folder setting.
      responses:
        '201':
          description: The backup is complete.
          content:
            application/json:
              schema:
                type: object
                properties:
                  name:
                    type: string
                    description: Of the new folder below backup-folder.
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /rights:
    get:
      tags: [Operation]
      operationId: getRights
      summary: Tell the client who it is, and what it may do
      responses:
        '200':
          description: Its rights include those of anonymous clients.
          content:
            application/json:
              schema:
                type: object
                required: [client, rights, readOnly]
                properties:
                  client: { $ref: '#/components/schemas/ClientName' }
                  rights: { type: array, items: { type: string } }
                  readOnly: { type: boolean, description: Whether every write is refused anyway. }
              example: { client: ann, rights: ['read:*', 'write:team-*'], readOnly: false }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /features:
    get:
      tags: [Operation]
      operationId: getFeatures
      summary: List what the back end offers
      description: The embedded engine has all. On Spark, a request for one that is not listed gets 501.
      responses:
        '200':
          description: Of `update`, `tables`, `suggest-cube`, `search`, `reasoning`, `shacl`, `live` and the operators' names, those that are offered.
          content:
            application/json:
              schema:
                type: object
                required: [features]
                properties:
                  features: { type: array, items: { type: string } }
              example: { features: [update, tables, slice-dice, merge] }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /health:
    get:
      security: []
      tags: [Operation]
      operationId: getHealth
      summary: Say that the server is ready
      responses:
        '200':
          description: It is.
          content:
            application/json:
              schema:
                type: object
                properties: { status: { const: ok } }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /metrics:
    get:
      tags: [Operation]
      operationId: getMetrics
      summary: Report to Prometheus
      responses:
        '200':
          description: The metrics.
          content: { text/plain: {} }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /openapi.yaml:
    get:
      security: []
      tags: [Operation]
      operationId: getOpenApi
      summary: Describe this interface
      responses:
        '200':
          description: This document.
          content: { application/yaml: {} }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /cube.schema.json:
    get:
      security: []
      tags: [OLAP]
      operationId: getDefinitionSchema
      summary: Describe the definition of a cube, for editors
      responses:
        '200':
          description: A JSON Schema.
          content: { application/schema+json: {} }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /:
    get:
      security: []
      tags: [Operation]
      operationId: getConsole
      summary: Open the console
      responses:
        '200':
          description: One page that holds all it needs.
          content: { text/html: {} }
        '304': { description: The page is as the client has it. }
        '403': { $ref: '#/components/responses/Forbidden' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/sparql:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [SPARQL]
      operationId: queryInDataset
      summary: Run a query, or without one describe the service
      parameters:
        - $ref: '#/components/parameters/query'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/If-Match'
      responses:
        '200': { $ref: '#/components/responses/Answer' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [SPARQL]
      operationId: queryOrUpdateInDataset
      summary: Run a query or an update
      description: A form may hold any of the parameters. An update is a write.
      parameters:
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
        - $ref: '#/components/parameters/explain'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/using-graph-uri'
        - $ref: '#/components/parameters/using-named-graph-uri'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody:
        content:
          application/sparql-query:
            schema: { type: string }
            example: CONSTRUCT { ?s ?p ?o } { GRAPH <http://example.org/root-mod> { ?s ?p ?o } }
          application/sparql-update:
            schema: { type: string }
            example: INSERT DATA { <http://example.org/ann> <http://example.org/age> 30 }
          application/x-www-form-urlencoded:
            schema:
              type: object
              properties:
                query: { type: string }
                update: { type: string }
            example: { query: 'ASK { GRAPH ?g { ?s ?p ?o } }' }
      responses:
        '200': { $ref: '#/components/responses/Answer' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/data:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [Graph store]
      operationId: getDataInDataset
      summary: Read a graph or the whole dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200': { $ref: '#/components/responses/Rdf' }
        '304': { description: The dataset is as the client has it. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [Graph store]
      operationId: replaceDataInDataset
      summary: Replace a graph or the whole dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [Graph store]
      operationId: addDataInDataset
      summary: Add to a graph or to the dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Graph store]
      operationId: deleteDataInDataset
      summary: Drop a graph, or empty the dataset
      parameters:
        - $ref: '#/components/parameters/graph'
        - $ref: '#/components/parameters/default'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/data/{path}:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [Graph store]
      operationId: getGraphInDataset
      summary: Read a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '200': { $ref: '#/components/responses/Rdf' }
        '304': { description: The dataset is as the client has it. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [Graph store]
      operationId: replaceGraphInDataset
      summary: Replace a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [Graph store]
      operationId: addToGraphInDataset
      summary: Add to a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/lenient'
        - $ref: '#/components/parameters/cube'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody: { $ref: '#/components/requestBodies/Rdf' }
      responses:
        '200': { $ref: '#/components/responses/Loaded' }
        '201': { $ref: '#/components/responses/Loaded' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    delete:
      tags: [Graph store]
      operationId: dropGraphInDataset
      summary: Drop a graph
      parameters:
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      responses:
        '204': { description: Done. }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '412': { $ref: '#/components/responses/Changed' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/olap:
    parameters:
      - $ref: '#/components/parameters/name'
    post:
      tags: [OLAP]
      operationId: runJobInDataset
      summary: Run a job of several operators
      description: The parameters that /sparql has too apply to the job's query. With respond-async, give those and format when you read the result.
      parameters:
        - $ref: '#/components/parameters/into'
        - $ref: '#/components/parameters/live'
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/output'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/Prefer'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/JobRequest' }
            examples:
              dataset:
                summary: The north, merged over all days
                value:
                  prefixes: { ex: 'http://example.org/' }
                  steps:
                    - { operator: slice-dice, coordinates: [{ 'ex:place': 'ex:north' }] }
                    - { operator: merge, levels: { 'ex:time': 'ex:AllTimes' } }
              query:
                summary: A query over the result
                value:
                  steps: [{ operator: aggregate, property: 'ex:hours', function: sum }]
                  query: SELECT * { GRAPH ?module { ?closure ex:hours ?hours } }
      responses:
        '200': { $ref: '#/components/responses/Transformed' }
        '201': { $ref: '#/components/responses/Created' }
        '202': { $ref: '#/components/responses/Accepted' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/olap/{operator}:
    parameters:
      - $ref: '#/components/parameters/name'
    post:
      tags: [OLAP]
      operationId: runOperatorInDataset
      summary: Run one operator
      description: The body has the schema of the operator's name. No body is an empty object.
      parameters:
        - name: operator
          in: path
          required: true
          schema: { $ref: '#/components/schemas/OperatorName' }
          example: merge
        - $ref: '#/components/parameters/into'
        - $ref: '#/components/parameters/live'
        - $ref: '#/components/parameters/replace'
        - $ref: '#/components/parameters/force'
        - $ref: '#/components/parameters/output'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/raw-csv'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/Prefer'
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
        - $ref: '#/components/parameters/results'
        - $ref: '#/components/parameters/default-graph-uri'
        - $ref: '#/components/parameters/named-graph-uri'
        - $ref: '#/components/parameters/union-default-graph'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/planner'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/OperatorRequest' }
            examples:
              dataset:
                value: { levels: { 'ex:place': 'ex:Region' } }
              query:
                value:
                  levels: { 'ex:place': 'ex:Region' }
                  query: SELECT ?module { GRAPH ?module {} }
      responses:
        '200': { $ref: '#/components/responses/Transformed' }
        '201': { $ref: '#/components/responses/Created' }
        '202': { $ref: '#/components/responses/Accepted' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/Conflict' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/cube:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [OLAP]
      operationId: describeCubeInDataset
      summary: Describe the cube
      parameters:
        - name: offset
          in: query
          description: Into the cells, and into each dimension's members.
          schema: { type: integer, minimum: 0, maximum: 999999999999999, default: 0 }
        - name: limit
          in: query
          description: The most cells, and the most members of each dimension.
          schema: { type: integer, minimum: 0, maximum: 999999999999999, default: 1000 }
        - name: cell
          in: query
          description: An IRI. Only this cell and then those that cover it are described, and only their members.
          schema: { type: string }
          example: http://example.org/fjord-mon
      responses:
        '200':
          description: One page of the cube.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Cube' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/cube/table:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [OLAP]
      operationId: getTableInDataset
      summary: Answer a table of measures, asked as by the flags of "quadcube table"
      description: A name or key that holds a comma goes in double quotes. Any other parameter is refused.
      parameters:
        - name: by
          in: query
          description: DIMENSION.LEVEL or a path. On a cube without a definition, DIMENSION=LEVEL.
          schema: { type: array, items: { type: string } }
          example: ['ex:place=ex:Region']
        - name: measure
          in: query
          description: A measure's name, or [NAME=]FUNCTION(PATH).
          schema: { type: array, items: { type: string } }
          example: ['hours=sum(ex:hours)']
        - name: where
          in: query
          description: NAME=KEY, NAME=KEY,KEY, NAME=FROM..TO or NAME~TEXT.
          schema: { type: array, items: { type: string } }
        - name: totals
          in: query
          description: Adds the rows of SQL's ROLLUP, or of its CUBE.
          schema: { enum: ['true', 'false', rollup, cube] }
        - name: across
          in: query
          description: So many last entries of "by" run across a cross table, and are rolled up on their own.
          schema: { type: integer, minimum: 0 }
        - name: labels
          in: query
          description: Adds each member's label beside its key.
          schema: { type: boolean }
        - name: facts
          in: query
          description: Lists the facts instead of measuring them.
          schema: { type: boolean }
        - name: cells
          in: query
          description: Lists the cells that hold the facts instead.
          schema: { type: boolean }
        - name: order
          in: query
          description: Columns; a leading "-" sorts downwards.
          schema: { type: array, items: { type: string } }
        - name: limit
          in: query
          description: The most rows to give.
          schema: { type: integer, minimum: 0 }
        - name: offset
          in: query
          description: The rows to pass over first.
          schema: { type: integer, minimum: 0 }
        - $ref: '#/components/parameters/explain-table'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
      responses:
        '200': { $ref: '#/components/responses/Table' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [OLAP]
      operationId: postTableInDataset
      summary: Answer a table of measures
      description: It only reads. Any other parameter is refused.
      parameters:
        - $ref: '#/components/parameters/explain-table'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/format-as-output'
        - $ref: '#/components/parameters/results'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/TableRequest' }
            example:
              by: [{ dimension: 'ex:place', level: 'ex:Region' }]
              measures: [{ name: hours, function: sum, of: 'ex:hours' }]
              totals: true
      responses:
        '200': { $ref: '#/components/responses/Table' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/cube/suggest:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [OLAP]
      operationId: suggestCubeInDataset
      summary: Suggest the definition of a cube for what the dataset holds
      parameters:
        - $ref: '#/components/parameters/preview'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200': { $ref: '#/components/responses/Suggestion' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
    post:
      tags: [OLAP]
      operationId: suggestCubeForFilesInDataset
      summary: Suggest the definition of a cube for files
      description: It takes what /data takes, and stores nothing. One who may not write may send max-body-size.
      parameters:
        - $ref: '#/components/parameters/preview'
        - name: tables
          in: query
          description: JSON that gives, by a table's name, its file, separator, decimal, missing and columns, as a definition does.
          schema: { type: string, examples: ['{"table": {"decimal": "."}}'] }
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/table'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      requestBody:
        content:
          text/csv:
            example: |
              day,shop,sold
              2024-01-01,north,5
              2024-02-01,north,7
              2024-02-01,south,5
      responses:
        '200': { $ref: '#/components/responses/Suggestion' }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/shacl:
    parameters:
      - $ref: '#/components/parameters/name'
    post:
      tags: [SPARQL]
      operationId: validateInDataset
      summary: Check the data against SHACL Core shapes
      description: The body has the shapes, in any RDF syntax. Shapes beyond SHACL Core get 501.
      parameters:
        - name: graph
          in: query
          description: The graph to check, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/base'
        - $ref: '#/components/parameters/strict'
        - $ref: '#/components/parameters/timeout'
      requestBody:
        required: true
        content:
          text/turtle:
            example: |
              PREFIX sh: <http://www.w3.org/ns/shacl#>
              [] sh:targetNode <http://example.org/runway1> ; sh:nodeKind sh:IRI .
      responses:
        '200':
          description: The validation report, whether the data conforms or not.
          content:
            text/turtle: {}
            application/n-triples: {}
            application/n-quads: {}
            application/trig: {}
            application/rdf+xml: {}
            application/ld+json: {}
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/search:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [SPARQL]
      operationId: searchInDataset
      summary: Find resources by the words of their labels and texts
      description: For search boxes. One text must have all the words, and the last word is a prefix. Labels rank first.
      parameters:
        - name: q
          in: query
          required: true
          description: The words. Case, accents and punctuation are ignored.
          schema: { type: string, examples: [runw] }
        - name: limit
          in: query
          description: How many resources to give.
          schema: { type: integer, minimum: 0, maximum: 1000, default: 10, examples: [5] }
        - name: lang
          in: query
          description: The language tag of the labels to prefer.
          schema: { type: string, examples: [en] }
        - name: graph
          in: query
          description: The one graph to search, by its IRI, or default. Without it, all are searched.
          schema: { type: string, examples: [default] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: The resources, the best first.
          content:
            application/json:
              schema:
                type: object
                required: [results]
                properties:
                  results:
                    type: array
                    items:
                      type: object
                      required: [resource, types, property, snippet, highlights, score]
                      properties:
                        resource:
                          { type: string, description: 'An IRI, or a blank node as _:label.' }
                        label: { type: string }
                        types: { type: array, items: { type: string } }
                        property: { type: string, description: The property whose text matched. }
                        snippet: { type: string, description: 'Plain text, not HTML.' }
                        highlights:
                          description: Where each match starts and ends in the snippet, in UTF-16 units.
                          type: array
                          items: { type: array, items: { type: integer } }
                        score: { type: number }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '409': { $ref: '#/components/responses/LiveConflict' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/reasoning:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [SPARQL]
      operationId: getReasoningInDataset
      summary: Show the dataset's stored regime and rules
      responses:
        '200':
          description: What is stored.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Reasoning' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        5XX: { $ref: '#/components/responses/Failed' }
    put:
      tags: [SPARQL]
      operationId: setReasoningInDataset
      summary: Replace the dataset's stored regime and rules
      parameters:
        - $ref: '#/components/parameters/If-Match'
        - $ref: '#/components/parameters/If-None-Match'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Reasoning' }
            example: { regime: rdfs }
      responses:
        '200':
          description: What is stored now.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Reasoning' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '408': { $ref: '#/components/responses/Stalled' }
        '412': { $ref: '#/components/responses/Changed' }
        '413': { $ref: '#/components/responses/TooLarge' }
        '415': { $ref: '#/components/responses/WrongType' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/why:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [SPARQL]
      operationId: whyInDataset
      summary: Give one derivation of a triple
      parameters:
        - name: triple
          in: query
          required: true
          description: As in SPARQL, with the dataset's prefixes.
          schema: { type: string }
          example: <http://example.org/runway1> a <http://example.org/Surface>
        - name: graph
          in: query
          description: The graph to look at, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: Whether it holds, and why.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Derivation' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
  /datasets/{name}/contradictions:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [SPARQL]
      operationId: contradictionsInDataset
      summary: List where the data contradicts its axioms
      parameters:
        - name: limit
          in: query
          description: The most contradictions to give.
          schema: { type: integer, minimum: 0, maximum: 1000000, default: 100 }
        - name: graph
          in: query
          description: The graph to look at, by its IRI, or default, or union for all graphs as one.
          schema: { type: string, examples: [union] }
        - $ref: '#/components/parameters/cell'
        - $ref: '#/components/parameters/reasoning'
        - $ref: '#/components/parameters/timeout'
      responses:
        '200':
          description: Each with its derivation.
          content:
            application/json: { schema: { $ref: '#/components/schemas/Contradictions' } }
        '400': { $ref: '#/components/responses/Malformed' }
        '401': { $ref: '#/components/responses/NeedsToken' }
        '403': { $ref: '#/components/responses/Forbidden' }
        '404': { $ref: '#/components/responses/NotFound' }
        '422': { $ref: '#/components/responses/Impossible' }
        5XX: { $ref: '#/components/responses/Failed' }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer }
    basic:
      type: http
      scheme: basic
      description: The token is the password, under any user name.
  parameters:
    name:
      name: name
      in: path
      required: true
      description: Of a dataset.
      schema: { type: string, pattern: "^[A-Za-z0-9][\\w.-]{0,63}$" }
      example: default
    id:
      name: id
      in: path
      required: true
      description: As the list gives it.
      schema: { type: string }
    path:
      name: path
      in: path
      required: true
      description: May hold slashes. The graph's IRI is the request's URL.
      schema: { type: string }
      example: people
    query:
      name: query
      in: query
      description: SPARQL 1.2 Query.
      schema: { type: string }
      example: SELECT * { GRAPH ?module { ?closure <http://example.org/hours> ?hours } }
    using-graph-uri:
      name: using-graph-uri
      in: query
      description: The default graph of an update's WHERE.
      schema: { type: array, items: { type: string } }
    using-named-graph-uri:
      name: using-named-graph-uri
      in: query
      description: The named graphs of an update's WHERE.
      schema: { type: array, items: { type: string } }
    default-graph-uri:
      name: default-graph-uri
      in: query
      description: Takes the place of FROM.
      schema: { type: array, items: { type: string } }
      example: [http://example.org/root-mod]
    named-graph-uri:
      name: named-graph-uri
      in: query
      description: Takes the place of FROM NAMED.
      schema: { type: array, items: { type: string } }
      example: [http://example.org/root-mod]
    union-default-graph:
      name: union-default-graph
      in: query
      description: Whether the default graph is the union of all graphs.
      schema: { type: boolean }
    cell:
      name: cell
      in: query
      description: The IRI of a cell, whose knowledge is then the default graph.
      schema: { type: string }
      example: http://example.org/fjord-mon
    reasoning:
      name: reasoning
      in: query
      description: Also sees what follows by these rules, and by the dataset's own. Only for reads.
      schema: { enum: [rdfs, owl-rl, none] }
      example: owl-rl
    planner:
      name: planner
      in: query
      description: Keeps strictly to the order of degrees of freedom, or to the written one.
      schema: { enum: [dof, written] }
    explain:
      name: explain
      in: query
      description: Answers with the plan. "analyze" runs it too.
      schema: { enum: [plan, analyze] }
    timeout:
      name: timeout
      in: query
      description: In seconds, at most the server's, which 0 stands for.
      schema: { type: number, minimum: 0 }
      example: 10
    format:
      name: format
      in: query
      description: Beats Accept, or an upload's Content-Type. A name (json, xml, csv, tsv; turtle, ntriples, nquads, trig, rdfxml, jsonld; graphml, neo4j-nodes, neo4j-edges, and for an upload neo4j, edge-list, parquet and geojson), an extension or a media type.
      schema: { type: string }
    format-as-output:
      name: output
      in: query
      description: The same as format, as some clients call it.
      schema: { type: string }
    results:
      name: results
      in: query
      description: The same as format, for the results of a query.
      schema: { type: string }
    graph:
      name: graph
      in: query
      description: The IRI of a named graph.
      schema: { type: string }
      example: http://example.org/root-mod
    default:
      name: default
      in: query
      description: If present, the default graph. Not together with graph.
      schema: { type: string }
      allowEmptyValue: true
    base:
      name: base
      in: query
      description: For relative IRIs, and the short names of a property graph.
      schema: { type: string }
      example: http://example.org/
    lenient:
      name: lenient
      in: query
      description: Skips the bad lines of line formats, and repairs invalid IRIs and common slips.
      schema: { type: boolean }
    raw-csv:
      name: raw-csv
      in: query
      description: The CSV of a property graph has no guard against spreadsheet formulas.
      schema: { type: boolean }
    If-Match:
      name: If-Match
      in: header
      description: 412 unless the dataset still has this ETag when the write commits. On a job, it is about the dataset of into.
      schema: { type: string }
    If-None-Match:
      name: If-None-Match
      in: header
      description: A read gets 304 for the current ETag. With *, a write only creates.
      schema: { type: string }
    preview:
      name: preview
      in: query
      description: Answers with JSON that has the suggestion's text, its definition, all warnings, and each table's first rows and types.
      schema: { type: boolean }
    into:
      name: into
      in: query
      description: Keeps the result as a dataset of this name. A write. Not together with output=delta or a query.
      schema: { type: string, pattern: "^[A-Za-z0-9][\\w.-]{0,63}$" }
      example: by-region
    live:
      name: live
      in: query
      description: Keeps the job with the dataset of "into", which is then read-only and reflects every write to its source. 501 on Spark.
      schema: { type: boolean }
    force:
      name: force
      in: query
      description: Drops or replaces a dataset that is the source of live results, instead of 409. They fail after a drop, and follow a replacement.
      schema: { type: boolean }
    replace:
      name: replace
      in: query
      description: Overwrites a dataset that exists, instead of 409.
      schema: { type: boolean }
    output:
      name: output
      in: query
      description: '"delta" is the difference only, as RDF Patch.'
      schema: { enum: [full, delta] }
    strict:
      name: strict
      in: query
      description: Any warning is a 422, and nothing is stored.
      schema: { type: boolean }
    cube:
      name: cube
      in: query
      description: Builds the cube that /cube/suggest would suggest. A definition goes in a form, as the part "cube".
      schema: { enum: [auto] }
    table:
      name: table
      in: query
      description: The name of the table that is the body. In a form, each has the name of its file.
      schema: { type: string }
      example: sales
    explain-table:
      name: explain
      in: query
      description: Answers with a SPARQL query that gives the same table.
      schema: { enum: [sparql] }
    Prefer:
      name: Prefer
      in: header
      description: '"respond-async" answers 202 at once.'
      schema: { type: string }
      example: respond-async
  headers:
    Quadcube-Warning:
      description: One for each warning, as items of a structured list (RFC 9651). Its texts are percent-encoded UTF-8, and may be cut. Those beyond 3,000 bytes are counted in one last, "more-warnings".
      schema: { type: string }
      example: nothing-selected; count=1; step=1; message="The step selected nothing to change."; example="merge"
  requestBodies:
    Rdf:
      description: No body is an empty document.
      content:
        text/turtle:
          example: <ann> <age> 30 .
        application/n-triples:
          example: <urn:ann> <urn:name> "Ann" .
        application/n-quads:
          example: <urn:ann> <urn:name> "Ann" .
        application/trig:
          example: '{ <ann> <age> 30 }'
        application/rdf+xml:
          example: <Person xmlns="http://example.org/"/>
        application/ld+json:
          example: { '@id': 'urn:ann', 'urn:name': Ann }
        application/graphml+xml:
          example: <graphml><graph><node id="ann"/></graph></graphml>
        text/csv:
          example: |
            :ID,age:int
            ann,30
        text/tab-separated-values:
          example: "shop\tsold\nnorth\t5\n"
        application/octet-stream:
          schema:
            {
              description: 'The syntax is told from the content. Parquet goes so, or as application/vnd.apache.parquet, and GeoJSON as application/geo+json. So do compressed files and ZIP archives, which may also have their own media types.',
            }
          example: <ann> <age> 30 .
        multipart/form-data:
          schema:
            description: Any number of files, loaded all or not at all.
            type: object
            properties:
              file: { type: string, contentMediaType: application/octet-stream }
              cube:
                type: string
                description: The definition of a cube in YAML or JSON, or "auto". Its tables are the other parts. It may come after max-body-size bytes of them at most.
          example: { file: <ann> <age> 30 . }
  responses:
    Malformed:
      description: A syntax error, or a wrong parameter.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Bad Request
            status: 400
            detail: 'Syntax error in the query at line 1, column 14: the prefix "ex:" is not declared'
            code: syntax
            line: 1
            column: 14
    NeedsToken:
      description: The token is wrong, or there is none and anonymous clients may not do this.
      headers:
        WWW-Authenticate: { required: true, schema: { type: string } }
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Unauthorized
            status: 401
            detail: This needs the token. Send it as a Bearer token, or as the Basic password.
    Forbidden:
      description: The token lacks the right, or a setting refuses this write, origin, Host or remote server.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Forbidden
            status: 403
            detail: Writes are refused, because of the read-only setting.
    NotFound:
      description: There is no such dataset, graph, operator, job or query, or none that the client may read.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Not Found
            status: 404
            detail: There is no graph <http://example.org/people>.
    Stalled:
      description: The body paused for longer than stall-timeout.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Request Timeout
            status: 408
            detail: The body paused for 60 s. The stall-timeout setting raises that.
    Conflict:
      description: The dataset exists already, the job has no result, or it is too late to cancel.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Conflict
            status: 409
            detail: The job is running, and so has no result.
    LiveConflict:
      description: The dataset is a live result that cannot be recomputed. For a DELETE, it is the source of one.
      content:
        application/problem+json: { schema: { $ref: '#/components/schemas/Problem' } }
    Changed:
      description: If-Match or If-None-Match does not hold.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Precondition Failed
            status: 412
            detail: The dataset has changed since that ETag.
    TooLarge:
      description: The body exceeds max-body-size or max-upload-size.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Payload Too Large
            status: 413
            detail: The body has more than 67108864 bytes. The max-body-size setting raises that.
    WrongType:
      description: The body's Content-Type or Content-Encoding is none that the route reads.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Unsupported Media Type
            status: 415
            detail: A body may be compressed with gzip, but not with br.
    Impossible:
      description: Well-formed, but it cannot be done with this data.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Unprocessable Entity
            status: 422
            detail: 'Step 1 (merge): Parameter "method": Unknown method "onion". Nearest: union, intersection.'
    Failed:
      description: 500 a disk or the server failed. 501 not offered. 502 Spark failed, or a server that SERVICE or LOAD asked. 503 a timeout, the memory limit, overload or cancellation.
      headers:
        Retry-After: { description: With a 503 that may pass., schema: { type: integer } }
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/Problem' }
          example:
            title: Service Unavailable
            status: 503
            detail: 1024 queries are running or waiting. Try again later, or raise the max-queries setting.
    Answer:
      description: Results for SELECT and ASK, RDF for CONSTRUCT and DESCRIBE, JSON for a plan or an update.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
      content:
        application/sparql-results+json:
          example:
            head: { vars: [closure] }
            results:
              { bindings: [{ closure: { type: uri, value: 'http://example.org/closure1' } }] }
        application/sparql-results+xml: {}
        text/csv:
          example: "closure\r

            http://example.org/closure1\r\n"
        text/tab-separated-values: {}
        text/turtle: {}
        application/n-triples: {}
        application/n-quads: {}
        application/trig: {}
        application/rdf+xml: {}
        application/ld+json: {}
        application/json:
          schema:
            anyOf:
              - $ref: '#/components/schemas/Explanation'
              - $ref: '#/components/schemas/Change'
    Rdf:
      description: Turtle by default for a graph, N-Quads for a dataset.
      headers:
        ETag:
          description: The version of the dataset.
          required: true
          schema: { type: string }
      content:
        text/turtle: {}
        application/n-triples: {}
        application/n-quads: {}
        application/trig: {}
        application/rdf+xml: {}
        application/ld+json: {}
        application/graphml+xml: {}
        text/csv: {}
    Loaded:
      description: All of it is loaded. 201 if that made the graph.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
        ETag:
          description: The version of the dataset.
          required: true
          schema: { type: string }
      content:
        application/json:
          schema:
            allOf:
              - $ref: '#/components/schemas/Change'
              - type: object
                properties:
                  skipped:
                    type: integer
                    description: Lines that "lenient" passed over.
                  problems:
                    type: array
                    items:
                      type: object
                      properties:
                        document: { type: string }
                        line: { type: integer }
                        column: { type: integer }
                        message: { type: string }
                  repaired:
                    type: integer
                    description: How many repairs "lenient" made. The warnings tell of those that are not of IRIs.
                  repairs:
                    type: array
                    description: The first IRIs that were percent-encoded, as they were written.
                    items:
                      type: object
                      properties:
                        document: { type: string }
                        iri: { type: string }
    Transformed:
      description: The transformed dataset (N-Quads by default), its difference, or the results of the job's query or table.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
      content:
        text/turtle: {}
        application/n-triples: {}
        application/n-quads: {}
        application/trig: {}
        application/rdf+xml: {}
        application/ld+json: {}
        application/graphml+xml: {}
        application/rdf-patch:
          example: |
            TX .
            D <urn:runway1> <urn:coveredWith> <urn:slush> <urn:module> .
            A <urn:runway1> <urn:coveredWith> <urn:snow> <urn:module> .
            TC .
        application/sparql-results+json: {}
        application/sparql-results+xml: {}
        text/csv: {}
        text/tab-separated-values: {}
    Table:
      description: The table as the results of a SELECT, or with explain a query.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
      content:
        application/sparql-results+json: {}
        application/sparql-results+xml: {}
        text/csv: {}
        text/tab-separated-values: {}
        application/sparql-query: {}
    Suggestion:
      description: A definition, as /cube.schema.json describes it. In YAML its comments give the reasons.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
      content:
        application/yaml: {}
        application/json:
          schema:
            anyOf:
              - $ref: '#/components/schemas/Definition'
              - $ref: '#/components/schemas/Preview'
    Accepted:
      description: The job is queued.
      headers:
        Location: { required: true, schema: { type: string } }
        Preference-Applied: { required: true, schema: { const: respond-async } }
      content:
        application/json: { schema: { $ref: '#/components/schemas/Job' } }
    Created:
      description: The dataset exists.
      headers:
        Quadcube-Warning: { $ref: '#/components/headers/Quadcube-Warning' }
        Location: { required: true, schema: { type: string } }
      content:
        application/json:
          schema:
            allOf:
              - $ref: '#/components/schemas/Dataset'
              - type: object
                properties:
                  steps:
                    type: array
                    items: { $ref: '#/components/schemas/StepReport' }
  schemas:
    Reasoning:
      type: object
      properties:
        regime: { enum: [rdfs, owl-rl] }
        rules: { type: array, items: { type: string }, description: SPARQL CONSTRUCT queries. }
    Derivation:
      type: object
      required: [holds, steps]
      properties:
        holds: { type: boolean }
        steps: { $ref: '#/components/schemas/DerivationSteps' }
    Contradictions:
      type: object
      required: [contradictions, hasMore, steps]
      properties:
        contradictions:
          type: array
          items:
            type: object
            required: [rule, premises]
            properties:
              rule: { type: string }
              premises: { type: array, items: { type: integer }, description: Places in the steps. }
        hasMore: { type: boolean, description: Whether the limit left some out. }
        steps: { $ref: '#/components/schemas/DerivationSteps' }
    DerivationSteps:
      type: array
      items:
        type: object
        required: [triple]
        properties:
          triple: { type: array, items: { type: string }, description: Its terms as in N-Triples. }
          rule: { type: string, description: Absent where the triple is asserted. }
          premises: { type: array, items: { type: integer }, description: Places in the steps. }
          sources:
            type: array
            description: Where it is asserted.
            items:
              type: object
              required: [graph]
              properties: { graph: { type: string }, cell: { type: string } }
    Problem:
      type: object
      required: [title, status, detail]
      properties:
        title: { type: string }
        status: { type: integer }
        detail:
          type: string
          description: What is wrong, where, and which setting lifts a limit.
        code:
          description: The kind of error, as the library has it. What only HTTP can get wrong has none.
          enum:
            [
              syntax,
              forbidden,
              not-found,
              conflict,
              changed,
              too-large,
              invalid,
              io,
              unsupported,
              remote,
              limit,
              cancelled,
            ]
        line: { type: integer }
        column: { type: integer }
        ambiguity:
          type: object
          description: For a column of a table that can be read in two ways.
          properties:
            file: { type: string }
            table: { type: string }
            column: { type: string }
            example: { type: string }
            setting: { enum: [format, decimal] }
            answers:
              type: array
              description: Each value of that setting, and what it makes of the example.
              items:
                { type: object, properties: { value: { type: string }, means: { type: string } } }
        requestId: { type: string, description: Finds the request in the log. }
    Definition:
      description: A cube's definition, or a part of one. /cube.schema.json describes it in full.
      additionalProperties: { $ref: '#/components/schemas/Definition' }
    Preview:
      type: object
      required: [text, definition, warnings, tables, holdsCube]
      properties:
        holdsCube:
          { type: boolean, description: 'Whether the data is a cube already, as an export is.' }
        text: { type: string, description: The suggestion in YAML. }
        definition: { $ref: '#/components/schemas/Definition' }
        warnings: { type: array, items: { $ref: '#/components/schemas/Warning' } }
        tables:
          type: array
          description: Each table, or the facts of RDF.
          items:
            type: object
            required: [name, rowCount, columns, rows]
            properties:
              name: { type: string }
              rowCount: { type: integer }
              columns:
                type: array
                items:
                  type: object
                  properties:
                    name: { type: string, description: As a path spells it. }
                    type: { type: string, description: "A column's type, or node." }
                    distinct: { type: integer }
                    missing: { type: integer }
              rows:
                type: array
                description: The first 20.
                items: { type: array, items: { type: [string, 'null'] } }
    Change:
      type: object
      required: [added, removed]
      properties:
        added: { type: integer }
        removed: { type: integer }
        warnings: { type: array, items: { $ref: '#/components/schemas/Warning' } }
      examples:
        - { added: 1, removed: 0 }
    Dataset:
      type: object
      required: [name, quads]
      properties:
        name: { type: string }
        quads: { type: integer }
        defaultGraphTriples: { type: integer }
        namedGraphs: { type: integer }
        predicates: { type: integer }
        shards: { type: integer }
        placement: { enum: [subject, component] }
        shardQuads:
          type: array
          description: The quads in each shard.
          items: { type: integer }
        indexBytes: { type: integer }
        indexes:
          type: array
          description: The derived indexes that are in memory now.
          items:
            type: object
            required: [name, bytes]
            properties:
              name: { type: string }
              predicate: { type: string, description: For an index of one predicate. }
              bytes: { type: integer }
        layout:
          type: object
          description: On Spark, in place of the shards and the index.
          properties:
            schema: { enum: [vt, st, pt] }
            partition: { enum: [subject, predicate, horizontal, component] }
            storage: { enum: [parquet, orc, avro, csv, hive] }
        prefixes: { type: object, additionalProperties: { type: string } }
        live:
          type: object
          description: Only for a live result. A client that may not read the source gets nothing but "stale".
          required: [stale]
          properties:
            stale:
              {
                type: boolean,
                description: 'In a list, true for one that could not be recomputed. Its counts are then out of date.',
              }
            source: { type: string }
            job: { type: object }
            runs:
              type: object
              description: How many steps were run since the server started, on all of their input and on some cells.
              properties:
                whole: { type: integer }
                partial: { type: integer }
            warnings: { type: array, items: { $ref: '#/components/schemas/Warning' } }
      examples:
        - { name: default, quads: 63, namedGraphs: 6, prefixes: { ex: 'http://example.org/' } }
    Explanation:
      type: object
      required: [steps]
      properties:
        patterns: { type: integer }
        variables: { type: integer }
        sharedVariables: { type: integer }
        sql: { type: string, description: 'On Spark, the statement that answers the query.' }
        steps:
          type: array
          items: { $ref: '#/components/schemas/ExplainedStep' }
        rows: { type: integer, description: 'The solutions. For ASK, 1 or 0.' }
        triples:
          { type: integer, description: 'What CONSTRUCT or DESCRIBE made of them. Not on Spark.' }
        milliseconds: { type: number }
        warnings: { type: array, items: { $ref: '#/components/schemas/Warning' } }
      examples:
        - patterns: 1
          variables: 2
          sharedVariables: 0
          steps: [{ operator: scan, detail: '?c <urn:hours> ?h', dof: 1, estimatedRows: 5 }]
    ExplainedStep:
      type: object
      required: [operator, estimatedRows]
      properties:
        operator: { type: string }
        detail: { type: string }
        dof: { type: integer, description: A pattern's variables minus its constants. }
        overruled: { type: boolean, description: Counts put it ahead of a lower DOF. }
        estimatedRows: { type: number }
        rows: { type: integer }
        milliseconds: { type: number }
        shards: { type: integer, description: The shards that the step visited. }
        lookups: { type: integer, description: One for each probe in each shard of each slice. }
        errors:
          type: object
          description: The rows that a filter dropped because of an error, and the condition's variables in one of them.
          properties:
            rows: { type: integer }
            example: { type: object, additionalProperties: { type: [string, 'null'] } }
        plans:
          type: array
          items:
            type: array
            items: { $ref: '#/components/schemas/ExplainedStep' }
    Cube:
      type: object
      required: [offset, limit, dimensions, cellCount, cells]
      properties:
        offset: { type: integer }
        limit: { type: integer }
        facts:
          type: [string, object]
          description: Of a defined cube, the name of the facts' table, or their `class` and `where`.
        measures:
          type: array
          description: Of a defined cube, as its definition has them.
          items:
            type: object
            required: [name, function]
            properties:
              name: { type: string }
              function: { type: string }
              of: { type: string }
              expression: { type: string }
              with: { type: object, additionalProperties: { type: string } }
        dimensions:
          type: array
          items:
            type: object
            properties:
              iri: { type: string }
              name: { type: string, description: In a defined cube. }
              levels:
                type: array
                items:
                  type: object
                  properties:
                    iri: { type: string }
                    name: { type: string, description: In a defined cube. }
                    memberCount: { type: integer }
                    rollsUpTo:
                      type: array
                      description: The other levels that its members' parents are at.
                      items: { type: string }
              memberCount: { type: integer }
              members:
                type: array
                items:
                  type: object
                  properties:
                    iri: { type: string }
                    key: { type: string, description: In a defined cube. Members may share one. }
                    label: { type: string, description: Its `rdfs:label` in the meta graphs. }
                    levels: { type: array, items: { type: string } }
                    rollsUpTo: { type: array, items: { type: string } }
        cellCount: { type: integer }
        cells:
          type: array
          items:
            type: object
            properties:
              iri: { type: string }
              coordinates: { type: object, additionalProperties: { type: string } }
              module: { type: string }
              quads: { type: integer }
              inferredModule: { type: string }
              inferredQuads: { type: integer }
      examples:
        - offset: 0
          limit: 1
          dimensions:
            - iri: urn:time
              levels: [{ iri: 'urn:AllTimes', memberCount: 1 }, { iri: 'urn:Day', memberCount: 2 }]
              memberCount: 3
              members: [{ iri: 'urn:monday', levels: ['urn:Day'], rollsUpTo: ['urn:always'] }]
          cellCount: 2
          cells:
            - iri: urn:cell
              coordinates: { 'urn:time': 'urn:monday' }
              module: urn:cell-mod
              quads: 9
              inferredModule: urn:cell-inf
              inferredQuads: 0
    ClientName:
      type: string
      description: The name of a token, or else "token" for the token setting, "local" or "anonymous".
    Job:
      type: object
      required: [id, status, progress, steps]
      properties:
        id: { type: string }
        client: { $ref: '#/components/schemas/ClientName' }
        dataset: { type: string }
        into: { type: string }
        status: { enum: [queued, running, succeeded, failed, cancelled] }
        progress: { type: number, description: From 0 to 1. }
        steps:
          type: array
          items: { $ref: '#/components/schemas/StepReport' }
        created: { type: string, format: date-time }
        expires: { type: string, format: date-time }
        result:
          type: string
          description: The path of the result, once there is one.
        error: { $ref: '#/components/schemas/Problem' }
      examples:
        - id: 6f1c0e0a-3b0e-4c55-9d0b-0a4f6a2f7c11
          dataset: default
          status: succeeded
          progress: 1
          steps: [{ operator: merge, milliseconds: 12, added: 22, removed: 31 }]
          result: /jobs/6f1c0e0a-3b0e-4c55-9d0b-0a4f6a2f7c11/result
    StepReport:
      type: object
      required: [operator, milliseconds, added, removed]
      properties:
        operator: { type: string }
        milliseconds: { type: number }
        added: { type: integer }
        removed: { type: integer }
        note: { type: string }
        warnings: { type: array, items: { $ref: '#/components/schemas/Warning' } }
    Warning:
      type: object
      required: [code, message, count, example]
      properties:
        code: { type: string }
        message: { type: string }
        count: { type: integer }
        example: { type: string }
    OperatorName:
      type: string
      enum:
        - slice-dice
        - merge
        - infer
        - roll-up
        - replace-by-grouping
        - group-by-properties
        - aggregate
        - connect
        - reify
        - pivot
        - build-cube
        - components
        - pagerank
        - shortest-paths
        - triangles
        - degrees
        - validate
    OperatorRequest:
      type: object
      properties:
        prefixes:
          description: Prefixes for the steps, besides those seen in loaded files.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        query:
          description: A SPARQL query to answer over the transformed dataset.
          type: string
        table:
          description: A table to give of its cube, in place of a query.
          $ref: '#/components/schemas/TableRequest'
      anyOf:
        - $ref: '#/components/schemas/slice-dice'
        - $ref: '#/components/schemas/merge'
        - $ref: '#/components/schemas/infer'
        - $ref: '#/components/schemas/roll-up'
        - $ref: '#/components/schemas/replace-by-grouping'
        - $ref: '#/components/schemas/group-by-properties'
        - $ref: '#/components/schemas/aggregate'
        - $ref: '#/components/schemas/connect'
        - $ref: '#/components/schemas/reify'
        - $ref: '#/components/schemas/pivot'
        - $ref: '#/components/schemas/build-cube'
        - $ref: '#/components/schemas/components'
        - $ref: '#/components/schemas/pagerank'
        - $ref: '#/components/schemas/shortest-paths'
        - $ref: '#/components/schemas/triangles'
        - $ref: '#/components/schemas/degrees'
        - $ref: '#/components/schemas/validate'
    JobRequest:
      type: object
      required:
        - steps
      properties:
        prefixes:
          description: Prefixes for the steps, besides those seen in loaded files.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        query:
          description: A SPARQL query to answer over the transformed dataset.
          type: string
        table:
          description: A table to give of its cube, in place of a query.
          $ref: '#/components/schemas/TableRequest'
        steps:
          minItems: 1
          type: array
          items:
            $ref: '#/components/schemas/Step'
          description: Each has an "operator" and its parameters, and works on the result of the last.
    Step:
      oneOf:
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: slice-dice
            - $ref: '#/components/schemas/slice-dice'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: merge
            - $ref: '#/components/schemas/merge'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: infer
            - $ref: '#/components/schemas/infer'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: roll-up
            - $ref: '#/components/schemas/roll-up'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: replace-by-grouping
            - $ref: '#/components/schemas/replace-by-grouping'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: group-by-properties
            - $ref: '#/components/schemas/group-by-properties'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: aggregate
            - $ref: '#/components/schemas/aggregate'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: connect
            - $ref: '#/components/schemas/connect'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: reify
            - $ref: '#/components/schemas/reify'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: pivot
            - $ref: '#/components/schemas/pivot'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: build-cube
            - $ref: '#/components/schemas/build-cube'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: components
            - $ref: '#/components/schemas/components'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: pagerank
            - $ref: '#/components/schemas/pagerank'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: shortest-paths
            - $ref: '#/components/schemas/shortest-paths'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: triangles
            - $ref: '#/components/schemas/triangles'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: degrees
            - $ref: '#/components/schemas/degrees'
        - allOf:
            - required:
                - operator
              properties:
                operator:
                  const: validate
            - $ref: '#/components/schemas/validate'
    slice-dice:
      description: Keeps the cells at some coordinates and drops the others.
      type: object
      properties:
        coordinates:
          minItems: 1
          type: array
          items:
            type: object
            propertyNames:
              type: string
            additionalProperties:
              type:
                - string
                - number
                - boolean
          description: Vectors of a member for some dimensions. A cell stays if it lies under one.
        inherited:
          default: true
          description: Whether the more general cells, whose knowledge those inherit, stay too.
          type: boolean
      required:
        - coordinates
      examples:
        - coordinates:
            - ex:place: ex:fjord
    merge:
      description: Merges cells into the more general cells at some levels.
      type: object
      properties:
        levels:
          description: The level to merge up to, for some dimensions.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        method:
          default: union
          description: Whether a target gains the triples that any of its sources has, or that all have.
          type: string
          enum:
            - union
            - intersection
      required:
        - levels
      examples:
        - levels:
            ex:place: ex:Region
            ex:time: ex:AllTimes
    infer:
      description: Writes what follows from each cell's knowledge to its inferred module.
      type: object
      properties:
        rules:
          default:
            - subClassOf
            - subPropertyOf
            - domain
            - range
            - propertyChainAxiom
          description: The built-in rules to apply, singly or as the sets rdfs and owl-rl.
          type: array
          items:
            type: string
            enum:
              - subClassOf
              - subPropertyOf
              - domain
              - range
              - propertyChainAxiom
              - intersectionOf
              - someValuesFrom
              - hasValue
              - rdfs
              - owl-rl
        construct:
          description: Rules of your own to apply too, as SPARQL CONSTRUCT queries.
          type: array
          items:
            type: string
      examples:
        - {}
    roll-up:
      description: Merges cells up to some levels, then abstracts the cells at those levels.
      type: object
      properties:
        levels:
          description: The level to merge up to, for some dimensions.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        method:
          default: union
          description: Whether a target gains the triples that any of its sources has, or that all have.
          type: string
          enum:
            - union
            - intersection
        abstraction:
          description: The step to run after the merge, without a scope. Without it, a defined cube's facts are replaced by their measures.
          oneOf:
            - type: object
              properties:
                operator:
                  type: string
                  const: replace-by-grouping
                groupingProperty:
                  description: Its non-literal values are an individual's groups.
                  type: string
                properties:
                  description: Only triples of these predicates are rewritten. By default, those of any.
                  type: array
                  items:
                    type: string
                aggregates:
                  description: Values that become one, before equal triples collapse.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one.
                        type: string
                      function:
                        description: Computes the one. Without a property, "count" counts the individuals of a group.
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                      measure:
                        description: A measure of the cube's definition, in place of a property and a function.
                        type: string
                      as:
                        description: A new property for the result.
                        type: string
                      distinct:
                        description: Whether a triple that several source cells state counts once. By default, not.
                        type: boolean
                    additionalProperties: false
                weights:
                  description: Counts the individuals of each group, and annotates each edge with the edges that became it.
                  anyOf:
                    - type: boolean
                    - type: object
                      properties:
                        aggregates:
                          description: Values of the edges' annotations that become one.
                          type: array
                          items:
                            type: object
                            properties:
                              property:
                                description: The property whose values become one for each edge.
                                type: string
                              function:
                                type: string
                                enum:
                                  - count
                                  - count-distinct
                                  - sum
                                  - avg
                                  - min
                                  - max
                                  - median
                                  - stddev
                                description: Computes the one.
                              as:
                                description: The property of the result. By default, the same.
                                type: string
                            required:
                              - property
                              - function
                            additionalProperties: false
                      additionalProperties: false
                class:
                  description: Selects the individuals of this rdf:type.
                  type: string
                where:
                  description: Selects the individuals that have each property, with the value if one is given.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        type: string
                      value:
                        anyOf:
                          - type: string
                          - type: object
                            properties:
                              value:
                                type: string
                                description: The lexical form.
                              datatype:
                                type: string
                              language:
                                type: string
                            required:
                              - value
                            additionalProperties: false
                    required:
                      - property
                    additionalProperties: false
                lookup:
                  default: knowledge
                  description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
                  type: string
                  enum:
                    - knowledge
                    - dataset
                distinct:
                  description: Whether a triple that several source cells state counts once. By default, not.
                  type: boolean
              required:
                - operator
                - groupingProperty
              additionalProperties: false
            - type: object
              properties:
                operator:
                  type: string
                  const: group-by-properties
                groupingProperties:
                  minItems: 1
                  type: array
                  items:
                    type: string
                  description: Individuals with the same values of these properties form a group.
                groupingPredicate:
                  description: Links each grouped individual to its group.
                  type: string
                properties:
                  description: Only triples of these predicates are rewritten. By default, those of any.
                  type: array
                  items:
                    type: string
                aggregates:
                  description: Values that become one, before equal triples collapse.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one.
                        type: string
                      function:
                        description: Computes the one. Without a property, "count" counts the individuals of a group.
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                      measure:
                        description: A measure of the cube's definition, in place of a property and a function.
                        type: string
                      as:
                        description: A new property for the result.
                        type: string
                      distinct:
                        description: Whether a triple that several source cells state counts once. By default, not.
                        type: boolean
                    additionalProperties: false
                weights:
                  description: Counts the individuals of each group, and annotates each edge with the edges that became it.
                  anyOf:
                    - type: boolean
                    - type: object
                      properties:
                        aggregates:
                          description: Values of the edges' annotations that become one.
                          type: array
                          items:
                            type: object
                            properties:
                              property:
                                description: The property whose values become one for each edge.
                                type: string
                              function:
                                type: string
                                enum:
                                  - count
                                  - count-distinct
                                  - sum
                                  - avg
                                  - min
                                  - max
                                  - median
                                  - stddev
                                description: Computes the one.
                              as:
                                description: The property of the result. By default, the same.
                                type: string
                            required:
                              - property
                              - function
                            additionalProperties: false
                      additionalProperties: false
                class:
                  description: Selects the individuals of this rdf:type.
                  type: string
                where:
                  description: Selects the individuals that have each property, with the value if one is given.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        type: string
                      value:
                        anyOf:
                          - type: string
                          - type: object
                            properties:
                              value:
                                type: string
                                description: The lexical form.
                              datatype:
                                type: string
                              language:
                                type: string
                            required:
                              - value
                            additionalProperties: false
                    required:
                      - property
                    additionalProperties: false
                lookup:
                  default: knowledge
                  description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
                  type: string
                  enum:
                    - knowledge
                    - dataset
                distinct:
                  description: Whether a triple that several source cells state counts once. By default, not.
                  type: boolean
              required:
                - operator
                - groupingProperties
                - groupingPredicate
              additionalProperties: false
            - type: object
              properties:
                operator:
                  type: string
                  const: aggregate
                property:
                  description: The property whose values become one.
                  type: string
                function:
                  description: Computes the one. Without a property, "count" counts the individuals of a group.
                  type: string
                  enum:
                    - count
                    - count-distinct
                    - sum
                    - avg
                    - min
                    - max
                    - median
                    - stddev
                measure:
                  description: A measure of the cube's definition, in place of a property and a function.
                  type: string
                as:
                  description: A new property for the result.
                  type: string
                aggregates:
                  description: Values that become one, before equal triples collapse.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one.
                        type: string
                      function:
                        description: Computes the one. Without a property, "count" counts the individuals of a group.
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                      measure:
                        description: A measure of the cube's definition, in place of a property and a function.
                        type: string
                      as:
                        description: A new property for the result.
                        type: string
                      distinct:
                        description: Whether a triple that several source cells state counts once. By default, not.
                        type: boolean
                    additionalProperties: false
                class:
                  description: Selects the individuals of this rdf:type.
                  type: string
                where:
                  description: Selects the individuals that have each property, with the value if one is given.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        type: string
                      value:
                        anyOf:
                          - type: string
                          - type: object
                            properties:
                              value:
                                type: string
                                description: The lexical form.
                              datatype:
                                type: string
                              language:
                                type: string
                            required:
                              - value
                            additionalProperties: false
                    required:
                      - property
                    additionalProperties: false
                lookup:
                  default: knowledge
                  description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
                  type: string
                  enum:
                    - knowledge
                    - dataset
                distinct:
                  description: Whether a triple that several source cells state counts once. By default, not.
                  type: boolean
              required:
                - operator
              additionalProperties: false
            - type: object
              properties:
                operator:
                  type: string
                  const: connect
                from:
                  description: An individual's value of this property is where its edge starts.
                  type: string
                to:
                  description: Its value of this one is where the edge ends.
                  type: string
                predicate:
                  description: The predicate of the edges.
                  type: string
                aggregates:
                  description: The individuals' values that become one.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one for each edge.
                        type: string
                      function:
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                        description: Computes the one.
                      as:
                        description: The property of the result. By default, the same.
                        type: string
                    required:
                      - property
                      - function
                    additionalProperties: false
                class:
                  description: Selects the individuals of this rdf:type.
                  type: string
                where:
                  description: Selects the individuals that have each property, with the value if one is given.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        type: string
                      value:
                        anyOf:
                          - type: string
                          - type: object
                            properties:
                              value:
                                type: string
                                description: The lexical form.
                              datatype:
                                type: string
                              language:
                                type: string
                            required:
                              - value
                            additionalProperties: false
                    required:
                      - property
                    additionalProperties: false
                lookup:
                  default: knowledge
                  description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
                  type: string
                  enum:
                    - knowledge
                    - dataset
              required:
                - operator
                - from
                - to
                - predicate
              additionalProperties: false
        distinct:
          description: Whether a triple that several source cells state counts once. By default, not.
          type: boolean
      required:
        - levels
      examples:
        - levels:
            ex:place: ex:Region
            ex:time: ex:AllTimes
          abstraction:
            operator: group-by-properties
            groupingProperties:
              - ex:reason
            groupingPredicate: ex:group
            aggregates:
              - property: ex:hours
                function: sum
    replace-by-grouping:
      description: Replaces individuals by the groups that a property assigns them to.
      type: object
      properties:
        groupingProperty:
          description: Its non-literal values are an individual's groups.
          type: string
        properties:
          description: Only triples of these predicates are rewritten. By default, those of any.
          type: array
          items:
            type: string
        aggregates:
          description: Values that become one, before equal triples collapse.
          type: array
          items:
            type: object
            properties:
              property:
                description: The property whose values become one.
                type: string
              function:
                description: Computes the one. Without a property, "count" counts the individuals of a group.
                type: string
                enum:
                  - count
                  - count-distinct
                  - sum
                  - avg
                  - min
                  - max
                  - median
                  - stddev
              measure:
                description: A measure of the cube's definition, in place of a property and a function.
                type: string
              as:
                description: A new property for the result.
                type: string
            additionalProperties: false
        weights:
          description: Counts the individuals of each group, and annotates each edge with the edges that became it.
          anyOf:
            - type: boolean
            - type: object
              properties:
                aggregates:
                  description: Values of the edges' annotations that become one.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one for each edge.
                        type: string
                      function:
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                        description: Computes the one.
                      as:
                        description: The property of the result. By default, the same.
                        type: string
                    required:
                      - property
                      - function
                    additionalProperties: false
              additionalProperties: false
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      required:
        - groupingProperty
      examples:
        - groupingProperty: ex:kind
    group-by-properties:
      description: Replaces individuals that agree in some properties by a generated group.
      type: object
      properties:
        groupingProperties:
          minItems: 1
          type: array
          items:
            type: string
          description: Individuals with the same values of these properties form a group.
        groupingPredicate:
          description: Links each grouped individual to its group.
          type: string
        properties:
          description: Only triples of these predicates are rewritten. By default, those of any.
          type: array
          items:
            type: string
        aggregates:
          description: Values that become one, before equal triples collapse.
          type: array
          items:
            type: object
            properties:
              property:
                description: The property whose values become one.
                type: string
              function:
                description: Computes the one. Without a property, "count" counts the individuals of a group.
                type: string
                enum:
                  - count
                  - count-distinct
                  - sum
                  - avg
                  - min
                  - max
                  - median
                  - stddev
              measure:
                description: A measure of the cube's definition, in place of a property and a function.
                type: string
              as:
                description: A new property for the result.
                type: string
            additionalProperties: false
        weights:
          description: Counts the individuals of each group, and annotates each edge with the edges that became it.
          anyOf:
            - type: boolean
            - type: object
              properties:
                aggregates:
                  description: Values of the edges' annotations that become one.
                  type: array
                  items:
                    type: object
                    properties:
                      property:
                        description: The property whose values become one for each edge.
                        type: string
                      function:
                        type: string
                        enum:
                          - count
                          - count-distinct
                          - sum
                          - avg
                          - min
                          - max
                          - median
                          - stddev
                        description: Computes the one.
                      as:
                        description: The property of the result. By default, the same.
                        type: string
                    required:
                      - property
                      - function
                    additionalProperties: false
              additionalProperties: false
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      required:
        - groupingProperties
        - groupingPredicate
      examples:
        - groupingProperties:
            - ex:reason
          groupingPredicate: ex:group
          cells:
            - ex:fjord-mon
    aggregate:
      description: Replaces each subject's values of a property by one, such as their sum or average.
      type: object
      properties:
        property:
          description: The property whose values become one.
          type: string
        function:
          description: Computes the one. Without a property, "count" counts the individuals of a group.
          type: string
          enum:
            - count
            - count-distinct
            - sum
            - avg
            - min
            - max
            - median
            - stddev
        measure:
          description: A measure of the cube's definition, in place of a property and a function.
          type: string
        as:
          description: A new property for the result.
          type: string
        aggregates:
          description: Values that become one, before equal triples collapse.
          type: array
          items:
            type: object
            properties:
              property:
                description: The property whose values become one.
                type: string
              function:
                description: Computes the one. Without a property, "count" counts the individuals of a group.
                type: string
                enum:
                  - count
                  - count-distinct
                  - sum
                  - avg
                  - min
                  - max
                  - median
                  - stddev
              measure:
                description: A measure of the cube's definition, in place of a property and a function.
                type: string
              as:
                description: A new property for the result.
                type: string
            additionalProperties: false
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      examples:
        - property: ex:hours
          function: avg
          levels:
            ex:place: ex:Airport
    reify:
      description: Adds a node for each triple, so that triples can be grouped like individuals.
      type: object
      properties:
        predicate:
          description: The predicate of the triples to reify. By default, any but rdf:type.
          type: string
        type:
          description: The type of the new nodes. By default, the predicate's IRI followed by -type.
          type: string
        subjectProperty:
          description: Links a node to its triple's subject. By default, rdf:subject.
          type: string
        objectProperty:
          description: Links a node to its triple's object. By default, rdf:object.
          type: string
        reifies:
          description: Whether a node also has its triple as its rdf:reifies, which is RDF 1.2. By default it has not.
          type: boolean
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      examples:
        - predicate: ex:closedBy
          class: ex:Runway
          cells:
            - ex:tundra-mon
    pivot:
      description: Writes a cell's coordinate onto the individuals in it, where it survives a merge.
      type: object
      properties:
        dimension:
          description: The dimension in which the cell's member is taken.
          type: string
        property:
          description: Links each selected individual to that member.
          type: string
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      required:
        - dimension
        - property
      examples:
        - dimension: ex:time
          property: ex:on
          class: ex:Runway
    components:
      description: Links each node to the first node of its weakly connected component.
      type: object
      properties:
        properties:
          description: The predicates whose triples are edges. By default, any but rdf:type.
          type: array
          items:
            type: string
        property:
          description: Links each node to its value. By default, urn:quadcube:components.
          type: string
        graph:
          description: Takes the values. By default, urn:quadcube:analytics.
          type: string
        per:
          description: Analyses each module in scope by itself, and adds its values to it.
          type: string
          enum:
            - cell
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
    pagerank:
      description: Gives each node its PageRank. The ranks sum to 1.
      type: object
      properties:
        damping:
          default: 0.85
          description: The share of its rank that a node passes along its edges.
          type: number
          minimum: 0
          maximum: 1
        tolerance:
          default: 1e-9
          description: Stops once a step moves all ranks together by less than this.
          type: number
          exclusiveMinimum: 0
        weight:
          description: The property of an edge's annotation that holds its weight.
          type: string
        parallel:
          description: Makes one weight of several between the same two nodes. By default they are refused.
          type: string
          enum:
            - sum
            - min
            - max
        defaultWeight:
          description: The weight of an edge that has none. By default such an edge is refused.
          type: number
          minimum: 0
        properties:
          description: The predicates whose triples are edges. By default, any but rdf:type.
          type: array
          items:
            type: string
        property:
          description: Links each node to its value. By default, urn:quadcube:pagerank.
          type: string
        graph:
          description: Takes the values. By default, urn:quadcube:analytics.
          type: string
        per:
          description: Analyses each module in scope by itself, and adds its values to it.
          type: string
          enum:
            - cell
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
    shortest-paths:
      description: Gives each node that can be reached its hops or its distance from a start, and the node before it.
      type: object
      properties:
        from:
          description: The node to start from.
          type: string
        directed:
          default: true
          description: Whether edges lead only from subject to object.
          type: boolean
        weight:
          description: The property of an edge's annotation that holds its weight.
          type: string
        parallel:
          description: Makes one weight of several between the same two nodes. By default they are refused.
          type: string
          enum:
            - sum
            - min
            - max
        defaultWeight:
          description: The weight of an edge that has none. By default such an edge is refused.
          type: number
          minimum: 0
        properties:
          description: The predicates whose triples are edges. By default, any but rdf:type.
          type: array
          items:
            type: string
        property:
          description: Links each node to its value. By default, urn:quadcube:shortest-paths.
          type: string
        graph:
          description: Takes the values. By default, urn:quadcube:analytics.
          type: string
        per:
          description: Analyses each module in scope by itself, and adds its values to it.
          type: string
          enum:
            - cell
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      required:
        - from
    triangles:
      description: Counts the triangles through each node, whatever the direction of their edges.
      type: object
      properties:
        properties:
          description: The predicates whose triples are edges. By default, any but rdf:type.
          type: array
          items:
            type: string
        property:
          description: Links each node to its value. By default, urn:quadcube:triangles.
          type: string
        graph:
          description: Takes the values. By default, urn:quadcube:analytics.
          type: string
        per:
          description: Analyses each module in scope by itself, and adds its values to it.
          type: string
          enum:
            - cell
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
    degrees:
      description: Counts the edges at each node, or adds up their weights.
      type: object
      properties:
        direction:
          default: both
          description: Which edges count. Under both, a loop counts twice.
          type: string
          enum:
            - both
            - in
            - out
        weight:
          description: The property of an edge's annotation that holds its weight.
          type: string
        parallel:
          description: Makes one weight of several between the same two nodes. By default they are refused.
          type: string
          enum:
            - sum
            - min
            - max
        defaultWeight:
          description: The weight of an edge that has none. By default such an edge is refused.
          type: number
          minimum: 0
        properties:
          description: The predicates whose triples are edges. By default, any but rdf:type.
          type: array
          items:
            type: string
        property:
          description: Links each node to its value. By default, urn:quadcube:degrees.
          type: string
        graph:
          description: Takes the values. By default, urn:quadcube:analytics.
          type: string
        per:
          description: Analyses each module in scope by itself, and adds its values to it.
          type: string
          enum:
            - cell
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
    build-cube:
      description: Builds a cube from the tables or the plain RDF that the dataset holds.
      type: object
      properties:
        definition:
          description: The facts, dimensions and measures. By default, those that the cube was built with.
          type: object
          properties:
            $schema:
              description: For editors.
              type: string
            base:
              description: Where new IRIs go.
              type: string
            prefixes:
              description: For the IRIs and paths in the definition.
              type: object
              propertyNames:
                type: string
              additionalProperties:
                type: string
            tables:
              type: object
              propertyNames:
                type: string
                minLength: 1
              additionalProperties:
                type: object
                properties:
                  file:
                    description: A path or a list of paths, relative to the definition.
                    anyOf:
                      - type: string
                      - minItems: 1
                        type: array
                        items:
                          type: string
                  key:
                    description: The column whose value names a row.
                    type:
                      - string
                      - number
                  label:
                    description: The column whose value labels a row.
                    type:
                      - string
                      - number
                  links:
                    description: For some columns, the table whose keys they hold.
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: string
                      minLength: 1
                  separator:
                    description: The character between two cells.
                    type: string
                    minLength: 1
                  decimal:
                    description: The decimal mark.
                    type: string
                    enum:
                      - .
                      - ','
                  missing:
                    description: The words that mean "no value", in every column.
                    type: array
                    items:
                      type:
                        - string
                        - number
                  columns:
                    description: Overrides for some columns, by header.
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: object
                      properties:
                        type:
                          type: string
                          enum:
                            - integer
                            - decimal
                            - double
                            - boolean
                            - date
                            - dateTime
                            - string
                            - geometry
                        format:
                          description: How its dates are written, such as DD/MM/YYYY.
                          type: string
                      additionalProperties: false
                additionalProperties: false
            facts:
              anyOf:
                - type: string
                  minLength: 1
                - type: object
                  properties:
                    class:
                      type: string
                    where:
                      type: array
                      items:
                        type: object
                        properties:
                          property:
                            type: string
                          value:
                            anyOf:
                              - type: string
                              - type: object
                                properties:
                                  value:
                                    type: string
                                  datatype:
                                    type: string
                                  language:
                                    type: string
                                required:
                                  - value
                                additionalProperties: false
                        required:
                          - property
                        additionalProperties: false
                  required:
                    - class
                  additionalProperties: false
              description: A table's name, or the class of the facts in RDF.
            dimensions:
              type: object
              propertyNames:
                type: string
                minLength: 1
              additionalProperties:
                anyOf:
                  - type: object
                    properties:
                      levels:
                        type: object
                        propertyNames:
                          type: string
                          minLength: 1
                        additionalProperties:
                          anyOf:
                            - type:
                                - string
                                - number
                            - type: object
                              properties:
                                path:
                                  type:
                                    - string
                                    - number
                                memberOf:
                                  type: string
                                  description: Its members are qb4o:memberOf this.
                              required:
                                - path
                                - memberOf
                              additionalProperties: false
                            - type: object
                              properties:
                                in:
                                  anyOf:
                                    - type: string
                                      minLength: 1
                                    - type: object
                                      properties:
                                        class:
                                          type: string
                                      required:
                                        - class
                                      additionalProperties: false
                                  description: "The polygons: a table's name, or their class in RDF."
                                point:
                                  description: A path to the fact's point, as a geometry.
                                  type:
                                    - string
                                    - number
                                latitude:
                                  description: With "longitude", in place of "point".
                                  type:
                                    - string
                                    - number
                                longitude:
                                  description: With "latitude", in place of "point".
                                  type:
                                    - string
                                    - number
                                geometry:
                                  description: A path from a polygon to its geometry.
                                  type:
                                    - string
                                    - number
                                path:
                                  description: A path from the polygon to the member. By default, itself.
                                  type:
                                    - string
                                    - number
                              required:
                                - in
                              additionalProperties: false
                        description: From the finest to the coarsest.
                      hierarchies:
                        description: Parallel chains of those levels, each from the finest. By default, one of all.
                        type: array
                        items:
                          minItems: 1
                          type: array
                          items:
                            type: string
                            minLength: 1
                    required:
                      - levels
                    additionalProperties: false
                  - type: object
                    properties:
                      date:
                        type:
                          - string
                          - number
                      levels:
                        minItems: 1
                        type: array
                        items:
                          type: string
                          enum:
                            - hour
                            - day
                            - week
                            - month
                            - quarter
                            - year
                      timezone:
                        description: An IANA name, such as Europe/Vienna.
                        type: string
                    required:
                      - date
                      - levels
                    additionalProperties: false
                  - type: object
                    properties:
                      number:
                        type:
                          - string
                          - number
                      bins:
                        minItems: 1
                        type: array
                        items:
                          type: number
                    required:
                      - number
                      - bins
                    additionalProperties: false
                  - type: object
                    properties:
                      from:
                        type:
                          - string
                          - number
                      parent:
                        type:
                          - string
                          - number
                    required:
                      - from
                      - parent
                    additionalProperties: false
            measures:
              type: object
              propertyNames:
                type: string
                minLength: 1
              additionalProperties:
                type: object
                properties:
                  function:
                    type: string
                    enum:
                      - count
                      - count-distinct
                      - sum
                      - avg
                      - min
                      - max
                      - median
                      - stddev
                  of:
                    description: A path. It gives one value for each way along it.
                    type:
                      - string
                      - number
                  expression:
                    description: In SPARQL. An error is a missing value.
                    type: string
                  with:
                    description: A path for each of the expression's variables.
                    type: object
                    propertyNames:
                      type: string
                      minLength: 1
                    additionalProperties:
                      type:
                        - string
                        - number
                required:
                  - function
                additionalProperties: false
          required:
            - facts
          additionalProperties: false
    TableRequest:
      type: object
      properties:
        prefixes:
          description: Besides those of the dataset and its definition.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        by:
          default: []
          description: Levels as DIMENSION.LEVEL, or paths.
          type: array
          items:
            anyOf:
              - type: string
              - type: object
                properties:
                  dimension:
                    type: string
                  level:
                    type: string
                required:
                  - dimension
                  - level
                additionalProperties: false
        measures:
          description: By default, all that the cube defines.
          type: array
          items:
            anyOf:
              - type: string
              - type: object
                properties:
                  name:
                    description: By default, the function and what it is of.
                    type: string
                    minLength: 1
                  function:
                    type: string
                    enum:
                      - count
                      - count-distinct
                      - sum
                      - avg
                      - min
                      - max
                      - median
                      - stddev
                  of:
                    description: A path. It gives one value for each way along it.
                    type:
                      - string
                      - number
                  expression:
                    description: In SPARQL. An error is a missing value.
                    type: string
                  with:
                    description: A path for each of the expression's variables.
                    type: object
                    propertyNames:
                      type: string
                      minLength: 1
                    additionalProperties:
                      type:
                        - string
                        - number
                  pattern:
                    description: A SPARQL graph pattern, matched in each cell's knowledge.
                    type: string
                  per:
                    description: Whether a pattern's solution counts once in a row, or once for each cell.
                    type: string
                    enum:
                      - solution
                      - cell
                required:
                  - function
                additionalProperties: false
        where:
          default: {}
          description: 'For some levels or paths: a key, a list of keys, all except some, an inclusive range, or a text to look for.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            anyOf:
              - type:
                  - string
                  - number
                  - boolean
              - type: array
                items:
                  anyOf:
                    - type:
                        - string
                        - number
                        - boolean
                    - type: object
                      properties:
                        key:
                          type:
                            - string
                            - number
                            - boolean
                        label:
                          type: string
                      required:
                        - key
                        - label
                      additionalProperties: false
              - type: object
                properties:
                  except:
                    type: array
                    items:
                      anyOf:
                        - type:
                            - string
                            - number
                            - boolean
                        - type: object
                          properties:
                            key:
                              type:
                                - string
                                - number
                                - boolean
                            label:
                              type: string
                          required:
                            - key
                            - label
                          additionalProperties: false
                required:
                  - except
                additionalProperties: false
              - type: object
                properties:
                  contains:
                    type: string
                required:
                  - contains
                additionalProperties: false
              - type: object
                properties:
                  from:
                    type:
                      - string
                      - number
                      - boolean
                  to:
                    type:
                      - string
                      - number
                      - boolean
                additionalProperties: false
        totals:
          default: false
          description: Adds the rows of SQL's ROLLUP, or of its CUBE.
          anyOf:
            - type: boolean
            - type: string
              enum:
                - rollup
                - cube
        across:
          description: So many last entries of "by" run across a cross table, and are rolled up on their own.
          type: integer
          minimum: 0
          maximum: 9007199254740991
        labels:
          default: false
          description: Adds each member's label beside its key.
          type: boolean
        facts:
          default: false
          description: Lists the facts instead of measuring them.
          type: boolean
        cells:
          default: false
          description: Lists the cells that hold the facts instead.
          type: boolean
        order:
          default: []
          description: Columns; a leading "-" sorts downwards.
          type: array
          items:
            type: string
        limit:
          description: The most rows to give.
          type: integer
          minimum: 0
          maximum: 9007199254740991
        offset:
          description: The rows to pass over first.
          type: integer
          minimum: 0
          maximum: 9007199254740991
    validate:
      description: Checks each cell's knowledge against SHACL shapes, and adds a report for each.
      type: object
      properties:
        shapes:
          description: The shapes, in Turtle.
          type: string
        shapesGraph:
          description: The stored graph that holds the shapes, instead.
          type: string
        cells:
          description: Checks only these cells.
          type: array
          items:
            type: string
        levels:
          description: Checks only the cells at just these levels.
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graph:
          description: Takes the reports, in place of what it holds. By default, urn:quadcube:validation.
          type: string
    connect:
      description: Turns individuals into edges between two of their values, with their count.
      type: object
      properties:
        from:
          description: An individual's value of this property is where its edge starts.
          type: string
        to:
          description: Its value of this one is where the edge ends.
          type: string
        predicate:
          description: The predicate of the edges.
          type: string
        aggregates:
          description: The individuals' values that become one.
          type: array
          items:
            type: object
            properties:
              property:
                description: The property whose values become one for each edge.
                type: string
              function:
                type: string
                enum:
                  - count
                  - count-distinct
                  - sum
                  - avg
                  - min
                  - max
                  - median
                  - stddev
                description: Computes the one.
              as:
                description: The property of the result. By default, the same.
                type: string
            required:
              - property
              - function
            additionalProperties: false
        class:
          description: Selects the individuals of this rdf:type.
          type: string
        where:
          description: Selects the individuals that have each property, with the value if one is given.
          type: array
          items:
            type: object
            properties:
              property:
                type: string
              value:
                anyOf:
                  - type: string
                  - type: object
                    properties:
                      value:
                        type: string
                        description: The lexical form.
                      datatype:
                        type: string
                      language:
                        type: string
                    required:
                      - value
                    additionalProperties: false
            required:
              - property
            additionalProperties: false
        lookup:
          default: knowledge
          description: "Where conditions and grouping values are looked up: the module's knowledge, or all graphs."
          type: string
          enum:
            - knowledge
            - dataset
        cells:
          description: 'Scope: the modules of these cells.'
          type: array
          items:
            type: string
        levels:
          description: 'Scope: the modules of the cells at just these levels.'
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
        graphs:
          description: 'Scope: these graphs.'
          type: array
          items:
            type: string
      required:
        - from
        - to
        - predicate
      examples:
        - from: ex:closedBy
          to: ex:coveredWith
          predicate: ex:under
          cells:
            - ex:tundra-mon
