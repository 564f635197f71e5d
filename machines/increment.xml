<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="binary increment">
  <description>
    Adds one to a binary number, written with its most significant digit first: 1011 becomes
    1100. Try another with --input.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="0"/> <symbol name="1"/>
  </alphabet>
  <states start="right">
    <state name="right"/>
    <state name="carry"/>
    <state name="done" halt="yes"/>
  </states>
  <tape length="40" head="2">1011</tape>
  <transitions>
    <transition from="right" read="_" move="L" to="carry"/>
    <transition from="right" read="?" move="R" to="right"/>
    <transition from="carry" read="1" write="0" move="L" to="carry"/>
    <transition from="carry" read="?" write="1" move="S" to="done"/>
  </transitions>
</turing-machine>
