<?xml version="1.0" encoding="UTF-8"?>
<product code="apron">
  <title>Linen apron</title>
  <care><![CDATA[Wash at 40 °C]]></care>
  <variants>
    <variant code="apron-moss-s"><colour>Moss</colour><fit>Short</fit></variant>
    <variant code="apron-rust-l"><colour>Rust</colour><fit>Long</fit></variant>
  </variants>
</product>
