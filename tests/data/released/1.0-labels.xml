<?xml version="1.0" encoding="UTF-8"?>
<turing-machine>
  <alphabet blank="&#9633;" any="*">
    <symbol name="&#9633;"/>
    <symbol name="&#9251;" label=" "/>
    <symbol name="_"/>
    <symbol name="a"/>
    <symbol name="b"/>
  </alphabet>
  <states start="go/in/run">
    <state name="go"/>
    <state name="q2"/>
    <state name="end" halt="accept"/>
    <state name="go/in/unused"/>
    <state name="go/in/run"/>
  </states>
  <tape length="5" head="0">a&#9251;b</tape>
  <transitions>
    <transition from="go" read="&#9633;" write="&#9251;" move="R" to="q2"/>
    <transition from="q2" read="&#9633;" write="_" move="S" to="end"/>
    <transition from="go/in/unused" read="*" write="*" move="S" to="go"/>
    <transition from="go/in/run" read="a" write="b" move="R" to="go/in/run"/>
    <transition from="go/in/run" read="&#9251;" write="*" move="R" to="go/in/run"/>
    <transition from="go/in/run" read="_" write="*" move="R" to="go/in/run"/>
    <transition from="go/in/run" read="b" write="*" move="R" to="go/in/run"/>
    <transition from="go/in/run" read="*" write="*" move="S" to="go"/>
  </transitions>
</turing-machine>
