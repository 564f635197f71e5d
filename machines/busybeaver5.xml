<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="five-state busy beaver">
  <description>
    The champion with five states and two symbols, found by Marxen and Buntrock in 1989 and
    proved the best by the bbchallenge collaboration in 2024. On a blank tape it halts after
    47,176,870 steps and leaves 4,098 ones. In standard text it is
    1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA.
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
    <state name="E"/>
    <state name="Z" halt="yes"/>
  </states>
  <tape length="12289" head="12243"/>
  <transitions>
    <transition from="A" read="0" write="1" move="R" to="B"/>
    <transition from="A" read="1" write="1" move="L" to="C"/>
    <transition from="B" read="0" write="1" move="R" to="C"/>
    <transition from="B" read="1" write="1" move="R" to="B"/>
    <transition from="C" read="0" write="1" move="R" to="D"/>
    <transition from="C" read="1" write="0" move="L" to="E"/>
    <transition from="D" read="0" write="1" move="L" to="A"/>
    <transition from="D" read="1" write="1" move="L" to="D"/>
    <transition from="E" read="0" write="1" move="R" to="Z"/>
    <transition from="E" read="1" write="0" move="L" to="A"/>
  </transitions>
</turing-machine>
