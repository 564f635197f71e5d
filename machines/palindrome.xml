<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="palindrome checker">
  <description>
    Accepts a word over a and b if it reads the same backward, and otherwise rejects it. It
    erases the first letter, then the last if that is the same, and starts again.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="a"/> <symbol name="b"/>
  </alphabet>
  <states start="first">
    <state name="first"/>
    <state name="carry-a"/>
    <state name="carry-b"/>
    <state name="want-a"/>
    <state name="want-b"/>
    <state name="rewind"/>
    <state name="yes" halt="accept"/>
    <state name="no" halt="reject"/>
  </states>
  <tape length="40" head="2">abbabba</tape>
  <transitions>
    <transition from="first" read="a" write="_" move="R" to="carry-a"/>
    <transition from="first" read="b" write="_" move="R" to="carry-b"/>
    <transition from="first" read="_" move="S" to="yes"/>
    <transition from="carry-a" read="_" move="L" to="want-a"/>
    <transition from="carry-a" read="?" move="R" to="carry-a"/>
    <transition from="carry-b" read="_" move="L" to="want-b"/>
    <transition from="carry-b" read="?" move="R" to="carry-b"/>
    <transition from="want-a" read="b" move="S" to="no"/>
    <transition from="want-a" read="?" write="_" move="L" to="rewind"/>
    <transition from="want-b" read="a" move="S" to="no"/>
    <transition from="want-b" read="?" write="_" move="L" to="rewind"/>
    <transition from="rewind" read="_" move="R" to="first"/>
    <transition from="rewind" read="?" move="L" to="rewind"/>
  </transitions>
</turing-machine>
