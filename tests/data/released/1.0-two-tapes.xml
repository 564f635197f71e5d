<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="palindrome checker with two tapes">
  <description>
    Accepts a word over a and b if it reads the same backward, in linear time. It copies the
    word to the second tape, and then reads the two in opposite directions. Where they differ no
    transition matches, and so it rejects.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="a"/> <symbol name="b"/>
  </alphabet>
  <states start="copy">
    <state name="copy"/>
    <state name="rewind"/>
    <state name="compare"/>
    <state name="yes" halt="accept"/>
  </states>
  <tape length="40" head="1">abbabba</tape>
  <tape length="40" head="1"/>
  <transitions>
    <transition from="copy" read="a _" write="a a" move="R R" to="copy"/>
    <transition from="copy" read="b _" write="b b" move="R R" to="copy"/>
    <transition from="copy" read="_ _" move="L L" to="rewind"/>
    <transition from="rewind" read="_ ?" move="R S" to="compare"/>
    <transition from="rewind" read="? ?" move="L S" to="rewind"/>
    <transition from="compare" read="a a" move="R L" to="compare"/>
    <transition from="compare" read="b b" move="R L" to="compare"/>
    <transition from="compare" read="_ _" move="S S" to="yes"/>
  </transitions>
</turing-machine>
