<script setup lang="ts">
import { useSite } from '@/shared/site'
import { word } from '../words'

const site = useSite()
</script>

<template>
  <p v-if="site.facts?.support_contact">{{ word('support', { contact: site.facts.support_contact }) }}</p>
</template>
