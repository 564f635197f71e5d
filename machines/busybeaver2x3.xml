<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="two-state, three-symbol busy beaver">
  <description>
    The champion with two states and three symbols (Brady, 1988). On a blank tape it halts after
    38 steps and leaves 9 cells that are not blank. In standard text it is 1RB2LB1RZ_2LA2RB1LB.
  </description>
  <alphabet blank="0">
    <symbol name="0"/>
    <symbol name="1"/>
    <symbol name="2"/>
  </alphabet>
  <states start="A">
    <state name="A"/>
    <state name="B"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="9" head="6"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="2" move="L" to="B"/>
    <transition from="A" read="2" write="1" move="R" to="Z"/>
    <transition from="B" read="0" write="2" move="L" to="A"/>
    <transition from="B" read="1" write="2" move="R" to="B"/>
    <transition from="B" read="2" write="1" move="L" to="B"/>
  </transitions>
</turing-machine>
