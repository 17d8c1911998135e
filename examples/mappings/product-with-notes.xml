<?xml version="1.0" encoding="UTF-8"?>
<products>
  <product>
    <sku>whisk-20</sku>
    <remarks><![CDATA[<p>Not for <b>non-stick</b> pans &amp; bowls.</p>]]></remarks>
  </product>
  <product>
    <sku>ladle-08</sku>
    <remarks/>
  </product>
</products>
