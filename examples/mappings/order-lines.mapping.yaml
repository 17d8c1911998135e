# Each line of an order makes a sales line and its fulfilment detail, in tables of the mapping's own.
tables:
  - no: 37
    name: sales_line
    key: [order_no, line_no]
    fields:
      - { no: 3, name: order_no, type: code }
      - { no: 4, name: line_no, type: integer }
      - { no: 6, name: item_no, type: code }
      - { no: 15, name: quantity, type: decimal }
  - no: 50300
    name: fulfilment_detail
    key: [order_no, line_no]
    fields:
      - { no: 1, name: order_no, type: code, relation: sales_line.order_no }
      - { no: 2, name: line_no, type: integer, relation: sales_line.line_no }
      - { no: 10, name: warehouse, type: code }
      - { no: 11, name: bin, type: code }
      - { no: 12, name: status, type: text }

mappings:
  - { sequence: 10, type: TableNode, source: /lines }

  - { sequence: 100, type: RecordNode, source: /lines/line, table: sales_line, parentSequence: 10 }
  # The order's number stands above the line, so this Element names its RecordNode.
  - { sequence: 110, type: Element, source: /number, table: sales_line, field: order_no, parentSequence: 100 }
  - { sequence: 120, type: Element, position: { start: 10000, step: 10000 }, table: sales_line, field: line_no }
  - { sequence: 130, type: Element, source: sku, table: sales_line, field: item_no }
  - { sequence: 140, type: Element, source: count, table: sales_line, field: quantity, required: true }

  - { sequence: 200, type: RecordNode, source: /lines/line, table: fulfilment_detail, parentSequence: 10 }
  - { sequence: 210, type: Element, source: fulfilment/site, table: fulfilment_detail, field: warehouse }
  - { sequence: 220, type: Element, source: fulfilment/shelf, table: fulfilment_detail, field: bin }
  - { sequence: 230, type: Element, source: fulfilment/state, table: fulfilment_detail, field: status }
