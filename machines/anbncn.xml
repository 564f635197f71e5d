<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="a^n b^n c^n">
  <description>
    Accepts a word of n letters a, then n letters b, then n letters c, for any n from zero up.
    No pushdown automaton can do this. Each round marks one of each letter with a capital. On
    any other word no transition matches, and so it rejects.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="a"/> <symbol name="b"/> <symbol name="c"/>
    <symbol name="A"/> <symbol name="B"/> <symbol name="C"/>
  </alphabet>
  <states start="mark-a">
    <state name="mark-a"/>
    <state name="mark-b"/>
    <state name="mark-c"/>
    <state name="rewind"/>
    <state name="rest"/>
    <state name="yes" halt="accept"/>
  </states>
  <tape length="64" head="1">aaabbbccc</tape>
  <transitions>
    <transition from="mark-a" read="a" write="A" move="R" to="mark-b"/>
    <transition from="mark-a" read="B" move="R" to="rest"/>
    <transition from="mark-a" read="_" move="S" to="yes"/>
    <transition from="mark-b" read="a" move="R" to="mark-b"/>
    <transition from="mark-b" read="B" move="R" to="mark-b"/>
    <transition from="mark-b" read="b" write="B" move="R" to="mark-c"/>
    <transition from="mark-c" read="b" move="R" to="mark-c"/>
    <transition from="mark-c" read="C" move="R" to="mark-c"/>
    <transition from="mark-c" read="c" write="C" move="L" to="rewind"/>
    <transition from="rewind" read="A" move="R" to="mark-a"/>
    <transition from="rewind" read="?" move="L" to="rewind"/>
    <!-- No a is left, so nothing else may be either. -->
    <transition from="rest" read="B" move="R" to="rest"/>
    <transition from="rest" read="C" move="R" to="rest"/>
    <transition from="rest" read="_" move="S" to="yes"/>
  </transitions>
</turing-machine>
