# Two RecordNodes share one path, so each product makes an item and an item extension.
mappings:
  - { sequence: 10, type: TableNode, source: /data }

  - { sequence: 100, type: RecordNode, source: /data/product, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: /data/product/sku, table: item, field: no }
  - { sequence: 120, type: Element, source: /data/product/name, table: item, field: description }
  - { sequence: 130, type: Element, source: /data/product/price, table: item, field: unit_price }

  - { sequence: 200, type: RecordNode, source: /data/product, table: item_extension, parentSequence: 10 }
  - { sequence: 210, type: Element, source: id, table: item_extension, field: external_id }
  - { sequence: 220, type: Element, firstOf: [sale_price, price], table: item_extension, field: external_price }
