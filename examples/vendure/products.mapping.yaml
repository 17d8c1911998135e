mappings:
  - { sequence: 10, type: TableNode, source: /data/products/items }

  # A product has no SKU of its own. One with a single variant goes by that variant's.
  - { sequence: 100, type: RecordNode, source: /data/products/items/product, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: variants/sku, transform: only, table: item, field: "no" }
  - { sequence: 120, type: Element, source: name, transform: truncate, table: item, field: description }
  # Prices are in cents.
  - { sequence: 130, type: Element, source: variants/price, transform: [min, { divide: 100 }], table: item, field: unit_price }
  - { sequence: 140, type: Element, test: { source: enabled, equals: false }, table: item, field: sales_blocked }

  - { sequence: 200, type: RecordNode, source: /data/products/items/product, table: item_extension, parentSequence: 10 }
  - { sequence: 210, type: Element, source: id, table: item_extension, field: external_id }
  - { sequence: 220, type: Element, source: name, table: item_extension, field: title }
  - { sequence: 230, type: Element, source: variants/currencyCode, transform: first, table: item_extension, field: currency }
  - { sequence: 240, type: Element, source: updatedAt, table: item_extension, field: external_updated_at }

  - sequence: 300
    type: RecordNode
    source: /data/products/items/product/variants/variant
    table: item_variant
    parentSequence: 100
    filter: { source: options, empty: false }
  - { sequence: 310, type: Element, source: sku, table: item_variant, field: code }
  - { sequence: 320, type: Element, source: name, transform: truncate, table: item_variant, field: description }
  - { sequence: 330, type: Element, test: { source: enabled, equals: false }, table: item_variant, field: blocked }

  - { sequence: 400, type: RecordNode, source: /data/products/items/product/variants/variant, table: item_variant_extension, parentSequence: 100 }
  - { sequence: 410, type: Element, source: id, table: item_variant_extension, field: external_id }
  - { sequence: 420, type: Element, source: sku, table: item_variant_extension, field: sku }
  - { sequence: 430, type: Element, source: price, transform: { divide: 100 }, table: item_variant_extension, field: price }
  - sequence: 440
    type: Element
    source: options
    transform: { toObject: { name: group/name, value: name } }
    table: item_variant_extension
    field: options
  # Null where stock is not tracked.
  - sequence: 450
    type: Element
    firstOf:
      - source: stockLevels/stockOnHand
        transform: sum
        filter:
          any:
            - { source: trackInventory, equals: "TRUE" }
            - all:
                - { source: trackInventory, equals: INHERIT }
                - { source: /data/globalSettings/trackInventory, equals: true }
    default: null
    table: item_variant_extension
    field: inventory_quantity
    parentSequence: 400
