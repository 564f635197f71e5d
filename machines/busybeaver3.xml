<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="three-state busy beaver">
  <description>
    The longest runner with three states and two symbols (Lin and Rado, 1965). On a blank tape
    it halts after 21 steps and leaves 5 ones. In standard text it is 1RB1RZ_1LB0RC_1LC1LA.
  </description>
  <alphabet blank="0">
    <symbol name="0"/>
    <symbol name="1"/>
  </alphabet>
  <states start="A">
    <state name="A"/>
    <state name="B"/>
    <state name="C"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="5" head="1"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="1" move="R" to="Z"/>
    <transition from="B" read="0" write="1" move="L" to="B"/>
    <transition from="B" read="1" write="0" move="R" to="C"/>
    <transition from="C" read="0" write="1" move="L" to="C"/>
    <transition from="C" read="1" write="1" move="L" to="A"/>
  </transitions>
</turing-machine>
