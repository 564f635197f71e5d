<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="four-state busy beaver">
  <description>
    The champion with four states and two symbols (Brady, 1983). On a blank tape it halts after
    107 steps and leaves 13 ones. In standard text it is 1RB1LB_1LA0LC_1RZ1LD_1RD0RA.
  </description>
  <alphabet blank="0">
    <symbol name="0"/>
    <symbol name="1"/>
  </alphabet>
  <states start="A">
    <state name="A"/>
    <state name="B"/>
    <state name="C"/>
    <state name="D"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="14" head="10"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="1" move="L" to="B"/>
    <transition from="B" read="0" write="1" move="L" to="A"/>
    <transition from="B" read="1" write="0" move="L" to="C"/>
    <transition from="C" read="0" write="1" move="R" to="Z"/>
    <transition from="C" read="1" write="1" move="L" to="D"/>
    <transition from="D" read="0" write="1" move="R" to="D"/>
    <transition from="D" read="1" write="0" move="R" to="A"/>
  </transitions>
</turing-machine>
