# Tables and fields by number. Only a product with remarks gets a note.
tables:
  - no: 50220
    name: item_note
    key: [item_no]
    fields:
      - { no: 1, name: item_no, type: code, relation: item.no }
      - { no: 10, name: note, type: text, length: 200 }

mappings:
  - { sequence: 10, type: TableNode, source: /products }

  - { sequence: 100, type: RecordNode, source: /products/product, table: 27, parentSequence: 10 }
  - { sequence: 110, type: Element, source: /products/product/sku, table: 27, field: 1 }

  - sequence: 200
    type: RecordNode
    source: /products/product
    table: 50220
    parentSequence: 10
    filter: { source: remarks, empty: false }
  - { sequence: 210, type: Element, source: remarks, table: 50220, field: 10, transform: [htmlToText, truncate] }
