mappings:
  - { sequence: 10, type: TableNode, source: /parts }

  - { sequence: 100, type: RecordNode, source: /parts/part, table: item, parentSequence: 10 }
  - { sequence: 110, type: Element, source: number, table: item, field: "no" }
  - { sequence: 120, type: Element, source: name, table: item, field: description }
  - { sequence: 130, type: Element, source: price, table: item, field: unit_price }

  # external_id is what tells one run's part from the next run's, and finds the deleted ones.
  - {
      sequence: 200,
      type: RecordNode,
      source: /parts/part,
      table: item_extension,
      parentSequence: 10,
    }
  - { sequence: 210, type: Element, source: id, table: item_extension, field: external_id }
  - { sequence: 220, type: Element, source: number, table: item_extension, field: sku }
  - { sequence: 230, type: Element, source: name, table: item_extension, field: title }
  - {
      sequence: 240,
      type: Element,
      source: changed,
      table: item_extension,
      field: external_updated_at,
    }

  - {
      sequence: 300,
      type: RecordNode,
      source: /parts/part/finishes/finish,
      table: item_variant,
      parentSequence: 100,
    }
  - { sequence: 310, type: Element, source: code, table: item_variant, field: code }
  - { sequence: 320, type: Element, source: name, table: item_variant, field: description }

  - {
      sequence: 400,
      type: RecordNode,
      source: /parts/part/finishes/finish,
      table: item_variant_extension,
      parentSequence: 100,
    }
  - { sequence: 410, type: Element, source: id, table: item_variant_extension, field: external_id }
  - {
      sequence: 420,
      type: Element,
      source: stock,
      table: item_variant_extension,
      field: inventory_quantity,
    }
