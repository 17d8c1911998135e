# Only copies fields, which is the least work for JSONata too.
mappings:
  - { sequence: 10, type: TableNode, source: /data }
  - { sequence: 100, type: RecordNode, source: /data/product, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: sku, table: item, field: "no" }
  - { sequence: 120, type: Element, source: name, table: item, field: description }
  - { sequence: 130, type: Element, source: price, table: item, field: unit_price }
  - { sequence: 140, type: Element, source: weight, table: item, field: gross_weight }
  - { sequence: 200, type: RecordNode, source: /data/product, table: item_extension, parentSequence: 10 }
  - { sequence: 210, type: Element, source: id, table: item_extension, field: external_id }
  - { sequence: 220, type: Element, source: name, table: item_extension, field: title }
  - { sequence: 230, type: Element, source: calculated_price, table: item_extension, field: external_price }
  - { sequence: 300, type: RecordNode, source: /data/product/variants/variant, table: item_variant, parentSequence: 100 }
  - { sequence: 310, type: Element, source: sku, table: item_variant, field: code }
  - { sequence: 400, type: RecordNode, source: /data/product/variants/variant, table: item_variant_extension, parentSequence: 100 }
  - { sequence: 410, type: Element, source: id, table: item_variant_extension, field: external_id }
  - { sequence: 420, type: Element, source: upc, table: item_variant_extension, field: barcode }
  - { sequence: 430, type: Element, source: calculated_price, table: item_variant_extension, field: price }
  - { sequence: 440, type: Element, source: inventory_level, table: item_variant_extension, field: inventory_quantity }
