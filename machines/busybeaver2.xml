<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="two-state busy beaver">
  <description>
    The champion with two states and two symbols (Rado, 1962). On a blank tape it halts after 6
    steps and leaves 4 ones. In standard text it is 1RB1LB_1LA1RZ.
  </description>
  <alphabet blank="0">
    <symbol name="0"/>
    <symbol name="1"/>
  </alphabet>
  <states start="A">
    <state name="A"/>
    <state name="B"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="4" head="2"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="1" move="L" to="B"/>
    <transition from="B" read="0" write="1" move="L" to="A"/>
    <transition from="B" read="1" write="1" move="R" to="Z"/>
  </transitions>
</turing-machine>
