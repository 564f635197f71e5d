<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="two-state, four-symbol busy beaver">
  <description>
    The champion with two states and four symbols (Terry and Shawn Ligocki, 2005). On a blank
    tape it halts after 3,932,964 steps and leaves 2,050 cells that are not blank. In standard
    text it is 1RB2LA1RA1RA_1LB1LA3RB1RZ.
  </description>
  <alphabet blank="0">
    <symbol name="0"/>
    <symbol name="1"/>
    <symbol name="2"/>
    <symbol name="3"/>
  </alphabet>
  <states start="A">
    <state name="A"/>
    <state name="B"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="2050" head="15"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="2" move="L" to="A"/>
    <transition from="A" read="2" write="1" move="R" to="A"/>
    <transition from="A" read="3" write="1" move="R" to="A"/>
    <transition from="B" read="0" write="1" move="L" to="B"/>
    <transition from="B" read="1" write="1" move="L" to="A"/>
    <transition from="B" read="2" write="3" move="R" to="B"/>
    <transition from="B" read="3" write="1" move="R" to="Z"/>
  </transitions>
</turing-machine>
