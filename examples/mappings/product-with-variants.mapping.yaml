# A product makes two records. Parent Sequence 100 says that its variants belong to the item.
tables:
  - no: 50210
    name: product_info
    key: [item_no]
    fields:
      - { no: 1, name: item_no, type: code, relation: item.no }
      - { no: 10, name: care, type: text }

mappings:
  - { sequence: 10, type: TableNode, source: / }

  - { sequence: 100, type: RecordNode, source: /product, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: /product/code, table: item, field: no }
  - { sequence: 120, type: Element, source: /product/title, table: item, field: description }

  - { sequence: 200, type: RecordNode, source: /product, table: product_info, parentSequence: 10 }
  - { sequence: 210, type: Element, source: /product/care, table: product_info, field: care }

  - { sequence: 300, type: RecordNode, source: /product/variants/variant, table: item_variant, parentSequence: 100 }
  - { sequence: 310, type: Element, source: code, table: item_variant, field: code }
  - { sequence: 320, type: Element, template: '{colour}, {fit}', table: item_variant, field: description }
