<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:x="urn:schemas-microsoft-com:office:excel"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:html="http://www.w3.org/TR/REC-html40">
 <Styles>
  <Style ss:ID="Default" ss:Name="Normal"><Font ss:FontName="Calibri"/><NumberFormat/></Style>
  <Style ss:ID="s62"><NumberFormat ss:Format="00000"/></Style>
  <Style ss:ID="s63" ss:Parent="s62"><Font ss:Bold="1"/></Style>
  <Style ss:ID="s64"><NumberFormat ss:Format="Short Date"/></Style>
 </Styles>
 <Worksheet ss:Name="Cover">
  <Table><Row><Cell><Data ss:Type="String">Made by HR</Data></Cell></Row></Table>
 </Worksheet>
 <Worksheet ss:Name="Staff">
  <Table ss:ExpandedColumnCount="8" ss:ExpandedRowCount="8">
   <Column ss:Index="2" ss:StyleID="s62" ss:Width="60"/>
   <Row><Cell ss:MergeAcross="7"><Data ss:Type="String">Staff list, March</Data></Cell></Row>
   <Row ss:Index="4">
    <Cell><Data ss:Type="String">email</Data><NamedCell ss:Name="_FilterDatabase"/></Cell>
    <Cell><Data ss:Type="String">external_id</Data></Cell>
    <Cell><Data ss:Type="String">given_name</Data></Cell>
    <Cell><Data ss:Type="String">surname</Data></Cell>
    <Cell><Data ss:Type="String">status</Data></Cell>
    <Cell><Data ss:Type="String">groups</Data></Cell>
    <Cell><Data ss:Type="String">wipe</Data></Cell>
    <Cell><Data ss:Type="String">end_date</Data></Cell>
   </Row>
   <Row>
    <Cell ss:HRef="mailto:mia.chen@example.com"><Data ss:Type="String">Write to Mia</Data></Cell>
    <Cell><Data ss:Type="Number">101</Data></Cell>
    <Cell><Data ss:Type="String">Mia</Data><Comment ss:Author="HR"><ss:Data xmlns="http://www.w3.org/TR/REC-html40"><Font>Ask her</Font></ss:Data></Comment></Cell>
    <Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><Font>Ch</Font><B>en</B></ss:Data></Cell>
    <Cell ss:Formula="=LOWER(&quot;Active&quot;)"><Data ss:Type="String">active</Data></Cell>
    <Cell><Data ss:Type="String">Sales&#10;EMEA</Data></Cell>
   </Row>
   <Row>
    <Cell><Data ss:Type="String">jorg.mueller@example.com</Data></Cell>
    <Cell ss:StyleID="s63"><Data ss:Type="Number">102</Data></Cell>
    <Cell><Data ss:Type="String">Jörg</Data></Cell>
    <Cell><Data ss:Type="String">Müller</Data></Cell>
    <Cell><Data ss:Type="String">suspended</Data></Cell>
    <Cell><Data ss:Type="String">R&amp;D, Berlin</Data></Cell>
    <Cell><Data ss:Type="Boolean">0</Data></Cell>
    <Cell ss:StyleID="s64"><Data ss:Type="DateTime">2026-03-04T00:00:00.000</Data></Cell>
   </Row>
   <Row>
    <Cell><Data ss:Type="String">na.null@example.com</Data></Cell>
    <Cell><Data ss:Type="String" x:Ticked="1">00103</Data></Cell>
    <Cell><Data ss:Type="String">Na</Data></Cell>
    <Cell><Data ss:Type="String">Null</Data></Cell>
    <Cell ss:Index="8" ss:StyleID="s64"/>
   </Row>
   <Row>
    <Cell><Data ss:Type="String">zoe.obrien@example.com</Data></Cell>
    <Cell><Data ss:Type="Number">104</Data></Cell>
    <Cell><Data ss:Type="String">Zoë</Data></Cell>
    <Cell><Data ss:Type="String">O’Brien</Data></Cell>
    <Cell><Data ss:Type="String">removed</Data></Cell>
    <Cell><Data ss:Type="String">none</Data></Cell>
    <Cell><Data ss:Type="Boolean">1</Data></Cell>
    <Cell ss:StyleID="s64"><Data ss:Type="Number">46053</Data></Cell>
   </Row>
  </Table>
 </Worksheet>
 <Worksheet ss:Name="Last year">
  <Table>
   <Row><Cell><Data ss:Type="String">email</Data></Cell></Row>
   <Row><Cell><Data ss:Type="String">sam.roy@example.com</Data></Cell></Row>
  </Table>
  <WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel"><Visible>SheetHidden</Visible></WorksheetOptions>
 </Worksheet>
</Workbook>
